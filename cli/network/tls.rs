//! TLS from PEM files, for both servers and for the commands that call a site.

use std::path::Path;
use std::sync::Arc;

use rustls::client::danger::HandshakeSignatureValid;
use rustls::client::verify_server_cert_signed_by_trust_anchor;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, UnixTime};
use rustls::server::danger::{ClientCertVerified, ClientCertVerifier};
use rustls::server::{ClientHello, ParsedCertificate, ResolvesServerCert, WebPkiClientVerifier};
use rustls::sign::CertifiedKey;
use rustls::{
    CertificateError, DigitallySignedStruct, DistinguishedName, Error, RootCertStore, ServerConfig,
    SignatureScheme,
};

use crate::failure::Failure;
use crate::network::http::cryptography;
use crate::network::rotation::{Rotating, Text};

type Verifier = Arc<dyn ClientCertVerifier>;

/// A server's settings, which follow their files as these change.
pub fn server(
    certificate: &Path,
    key: &Path,
    clients: Option<Verifier>,
) -> Result<ServerConfig, Failure> {
    let own = Rotating::watch("certificate", [certificate, key], |[certificate, key]| {
        certified(certificate, key).map(Arc::new)
    })?;
    let config = ServerConfig::builder_with_provider(Arc::new(cryptography()))
        .with_safe_default_protocol_versions()
        .map_err(Failure::unusable)?
        .with_client_cert_verifier(clients.unwrap_or_else(WebPkiClientVerifier::no_client_auth));
    Ok(config.with_cert_resolver(Arc::new(own)))
}

/// Accepts the clients of the CAs that the file holds at the time.
pub fn clients(ca: &Path) -> Result<Verifier, Failure> {
    let clients = Rotating::watch("client CA", [ca], |[ca]| {
        WebPkiClientVerifier::builder_with_provider(Arc::new(roots(ca)?), Arc::new(cryptography()))
            .build()
            .map_err(|error| format!("{}: {error}", ca.name))
    })?;
    Ok(Arc::new(clients))
}

/// The PEM text of the CAs that a site's certificate is checked against.
pub fn ca(file: &Path) -> Result<String, Failure> {
    let checked = Text::read(file).and_then(|ca| roots(&ca).map(|_| ca.text));
    checked.map_err(Failure::unusable)
}

/// The PEM text of a client certificate and its key, which may be in the certificate's own file.
pub fn identity(certificate: &Path, key: Option<&Path>) -> Result<String, Failure> {
    let read = || {
        let (certificate, key) = (Text::read(certificate)?, key.map(Text::read).transpose()?);
        let key = key.filter(|key| key.text != certificate.text);
        certified(&certificate, key.as_ref().unwrap_or(&certificate))?;
        Ok::<_, String>(format!("{}\n{}", certificate.text, key.unwrap_or_default().text))
    };
    read().map_err(Failure::unusable)
}

fn certificates(Text { name, text }: &Text) -> Result<Vec<CertificateDer<'static>>, String> {
    match CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<Vec<_>, _>>() {
        Ok(found) if found.is_empty() => Err(format!(
            "{name}: it holds no certificate in PEM form, which begins -----BEGIN CERTIFICATE-----"
        )),
        Ok(found) => Ok(found),
        Err(_) => Err(format!("{name}: it is damaged or cut short. Copy it again")),
    }
}

fn roots(file: &Text) -> Result<RootCertStore, String> {
    let mut roots = RootCertStore::empty();
    for (certificate, number) in certificates(file)?.into_iter().zip(1..) {
        let name = &file.name;
        (roots.add(certificate))
            .map_err(|error| format!("{name}: certificate {number} cannot be used: {error}"))?;
    }
    Ok(roots)
}

fn private_key(Text { name, text }: &Text) -> Result<PrivateKeyDer<'static>, String> {
    if text.contains("BEGIN ENCRYPTED") || text.contains("4,ENCRYPTED") {
        return Err(format!(
            "{name}: the key has a passphrase. Make a copy without one, with `openssl pkey`"
        ));
    }
    PrivateKeyDer::from_pem_slice(text.as_bytes()).map_err(|_| {
        format!("{name}: it holds no whole key in PEM form, such as -----BEGIN PRIVATE KEY-----")
    })
}

fn certified(certificate: &Text, key: &Text) -> Result<CertifiedKey, String> {
    let (chain, name) = (certificates(certificate)?, &certificate.name);
    check_dates(&chain[0]).map_err(|fault| format!("{name}: {fault}"))?;
    CertifiedKey::from_der(chain, private_key(key)?, &cryptography()).map_err(|error| match error {
        Error::InconsistentKeys(_) => format!(
            "{}: it is not the key of the first certificate in {name}. The issuers' certificates \
             go after that one",
            key.name
        ),
        _ => format!(
            "{}: the key cannot be used. Take RSA of 2,048 to 4,096 bits, P-256, P-384 or Ed25519",
            key.name
        ),
    })
}

/// Dates are checked before the issuer, which is for the other side to judge.
fn check_dates(certificate: &CertificateDer) -> Result<(), String> {
    let parsed = ParsedCertificate::try_from(certificate)
        .map_err(|error| format!("the certificate cannot be used: {error}"))?;
    let (nobody, now) = (RootCertStore::empty(), UnixTime::now());
    let algorithms = cryptography().signature_verification_algorithms.all;
    match verify_server_cert_signed_by_trust_anchor(&parsed, &nobody, &[], now, algorithms) {
        Err(Error::InvalidCertificate(CertificateError::ExpiredContext { .. })) => {
            Err("the certificate has expired. Renew it".to_owned())
        }
        Err(Error::InvalidCertificate(CertificateError::NotValidYetContext { .. })) => {
            Err("the certificate is not valid yet. Check this machine's clock".to_owned())
        }
        _ => Ok(()),
    }
}

impl ResolvesServerCert for Rotating<Arc<CertifiedKey>> {
    fn resolve(&self, _: ClientHello) -> Option<Arc<CertifiedKey>> {
        Some(self.current())
    }
}

impl ClientCertVerifier for Rotating<Verifier> {
    /// The site refuses the requests of a client without one, all but that for its health.
    fn client_auth_mandatory(&self) -> bool {
        false
    }

    /// Without hints, a client sends whichever certificate it has.
    fn root_hint_subjects(&self) -> &[DistinguishedName] {
        &[]
    }

    fn verify_client_cert(
        &self,
        own: &CertificateDer,
        issuers: &[CertificateDer],
        now: UnixTime,
    ) -> Result<ClientCertVerified, Error> {
        self.current().verify_client_cert(own, issuers, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.current().verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.current().verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.current().supported_verify_schemes()
    }
}
