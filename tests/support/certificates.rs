//! A private CA, and the certificates that it issues.

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, ExtendedKeyUsagePurpose, IsCa,
    KeyPair, date_time_ymd,
};
use reqwest::blocking::{Client, ClientBuilder};
use reqwest::{Certificate, Identity};

use super::Folder;

pub struct Ca(CertifiedIssuer<'static, KeyPair>);

/// Both in PEM form.
pub struct Issued {
    pub certificate: String,
    pub key: String,
}

impl Ca {
    pub fn new(name: &str) -> Self {
        let mut params = CertificateParams::default();
        params.distinguished_name.push(DnType::CommonName, name);
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        Self(CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap())
    }

    pub fn pem(&self) -> String {
        self.0.pem()
    }

    /// For a server at `localhost` or `127.0.0.1`.
    pub fn server(&self) -> Issued {
        self.issue(ExtendedKeyUsagePurpose::ServerAuth, 2200)
    }

    pub fn expired_server(&self) -> Issued {
        self.issue(ExtendedKeyUsagePurpose::ServerAuth, 2001)
    }

    pub fn client(&self) -> Issued {
        self.issue(ExtendedKeyUsagePurpose::ClientAuth, 2200)
    }

    /// A client that trusts this CA alone, and shows `identity`.
    pub fn caller(&self, identity: Option<&Issued>) -> ClientBuilder {
        #[expect(deprecated, reason = "the provider that the program uses")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let root = Certificate::from_pem(self.pem().as_bytes()).unwrap();
        let client = Client::builder().no_proxy().tls_certs_only([root]);
        let identity = identity.map(|it| Identity::from_pem(it.identity().as_bytes()).unwrap());
        identity.into_iter().fold(client, ClientBuilder::identity)
    }

    fn issue(&self, purpose: ExtendedKeyUsagePurpose, last_year: i32) -> Issued {
        let mut params = CertificateParams::new(["localhost".into(), "127.0.0.1".into()]).unwrap();
        params.extended_key_usages.push(purpose);
        params.not_after = date_time_ymd(last_year, 12, 31);
        let key = KeyPair::generate().unwrap();
        let certificate = params.signed_by(&key, &self.0).unwrap().pem();
        Issued { certificate, key: key.serialize_pem() }
    }
}

impl Issued {
    /// The certificate and its key as one text.
    pub fn identity(&self) -> String {
        format!("{}{}", self.certificate, self.key)
    }

    /// Writes `NAME.pem` and `NAME.key`.
    pub fn write(&self, folder: &Folder, name: &str) {
        folder.write(&format!("{name}.pem"), &self.certificate);
        folder.write(&format!("{name}.key"), &self.key);
    }
}
