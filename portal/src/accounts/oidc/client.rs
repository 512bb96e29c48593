//! The portal's calls to the provider: the code flow with PKCE.

use std::fmt::Display;
use std::sync::Arc;
use std::time::Duration;

use actix_web::http::StatusCode;
use moka::future::Cache;
use openidconnect::core::{
    CoreGenderClaim, CoreIdTokenVerifier, CoreJsonWebKeySet, CoreJweContentEncryptionAlgorithm,
    CoreJwsSigningAlgorithm,
};
use openidconnect::{AdditionalClaims, ClientId, Nonce, PkceCodeChallenge, PkceCodeVerifier};
use reqwest::header::{ACCEPT, CONTENT_TYPE};
use reqwest::{Certificate, Client, RequestBuilder, Url, redirect};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::{Map, Value};
use subtle::ConstantTimeEq;

use super::{Member, Oidc, is_protected, read};
use crate::federation::root_cause;
use crate::{Problem, secret};

const TIMEOUT: Duration = Duration::from_secs(10);
const LARGEST_ANSWER_MB: usize = 1;
/// Anyone can start a sign-in, and so must not cause a call to the provider each time.
const DISCOVERY_LIFETIME: Duration = Duration::from_mins(1);

pub(super) struct Discovered(Cache<(), Arc<Discovery>>);

impl Default for Discovered {
    fn default() -> Self {
        Self(Cache::builder().time_to_live(DISCOVERY_LIFETIME).build())
    }
}

#[derive(Deserialize)]
struct Discovery {
    issuer: String,
    authorization_endpoint: Address,
    token_endpoint: Address,
    jwks_uri: Address,
    userinfo_endpoint: Option<Address>,
    #[serde(default)]
    scopes_supported: Vec<String>,
    #[serde(default)]
    token_endpoint_auth_methods_supported: Vec<String>,
}

struct Address(Url);

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let url = Url::parse(&String::deserialize(from)?).ok().filter(is_protected);
        url.map(Self).ok_or_else(|| de::Error::custom("an endpoint is no HTTPS address"))
    }
}

#[derive(Deserialize)]
struct Tokens {
    id_token: String,
    access_token: String,
}

#[derive(Debug, Serialize, Deserialize)]
struct OtherClaims {
    #[serde(flatten)]
    all: Map<String, Value>,
}

impl AdditionalClaims for OtherClaims {}

type IdToken = openidconnect::IdToken<
    OtherClaims,
    CoreGenderClaim,
    CoreJweContentEncryptionAlgorithm,
    CoreJwsSigningAlgorithm,
>;

/// One browser's trip to the provider and back. Its state, nonce and PKCE verifier all come of a
/// secret in the browser's cookie, so the portal stores nothing and no other browser can finish it.
pub(in crate::accounts) struct Errand {
    pub secret: String,
    pub way_back: String,
}

impl Errand {
    fn derived(&self, purpose: &str) -> String {
        let digest = secret::digest(&format!("{purpose} {}", self.secret));
        digest.map(|byte| format!("{byte:02x}")).concat()
    }

    pub fn has_state(&self, state: &str) -> bool {
        self.derived("state").as_bytes().ct_eq(state.as_bytes()).into()
    }
}

impl Oidc {
    /// Where to send the browser.
    pub(in crate::accounts) async fn authorization(&self, errand: &Errand) -> Result<Url, Problem> {
        let discovery = self.discovery().await?;
        let usual = || {
            // Some providers give groups only under this scope, and others refuse it as unknown.
            let groups = discovery.scopes_supported.iter().find(|scope| *scope == "groups");
            ["profile", "email"].map(str::to_owned).into_iter().chain(groups.cloned()).collect()
        };
        let mut scopes: Vec<String> = self.scopes.clone().unwrap_or_else(usual);
        scopes.retain(|scope| scope != "openid");
        scopes.insert(0, "openid".to_owned());
        let verifier = PkceCodeVerifier::new(errand.derived("verifier"));
        let mut url = discovery.authorization_endpoint.0.clone();
        url.query_pairs_mut().extend_pairs([
            ("response_type", "code"),
            ("client_id", &self.client_id),
            ("redirect_uri", &errand.way_back),
            ("scope", &scopes.join(" ")),
            ("state", &errand.derived("state")),
            ("nonce", &errand.derived("nonce")),
            ("code_challenge", PkceCodeChallenge::from_code_verifier_sha256(&verifier).as_str()),
            ("code_challenge_method", "S256"),
        ]);
        Ok(url)
    }

    /// Asks the provider whose `code` the browser has brought back.
    pub(in crate::accounts) async fn identify(
        &self,
        errand: &Errand,
        code: &str,
    ) -> Result<Member, Problem> {
        let (discovery, http) = (self.discovery().await?, self.http()?);
        let tokens: Tokens =
            fetch("token endpoint", self.redemption(&http, &discovery, errand, code)?).await?;
        // Afresh each time, so that a new key works at once and a withdrawn one no longer does.
        let keys = fetch("keys", http.get(discovery.jwks_uri.0.clone())).await?;
        let mut claims =
            self.verified(&tokens.id_token, keys, errand).map_err(|it| failed("ID token", it))?;

        // Many providers keep their ID tokens short, and tell the rest only when asked.
        let is_whole = self.groups_in(&claims).is_some() && claims.contains_key("email");
        if let Some(Address(url)) = discovery.userinfo_endpoint.as_ref().filter(|_| !is_whole) {
            let request = http.get(url.clone()).bearer_auth(&tokens.access_token);
            let mut more: Map<String, Value> = fetch("user info", request).await?;
            if more.get("sub") != claims.get("sub") {
                return Err(failed("user info", "it is about another subject"));
            }
            // That one address is verified says nothing of another.
            if claims.get("email").is_some_and(|email| more.get("email") != Some(email)) {
                more.remove("email_verified");
            }
            more.extend(claims);
            claims = more;
        }
        self.member(&claims).map_err(|cause| failed("claims", cause))
    }

    fn redemption(
        &self,
        http: &Client,
        discovery: &Discovery,
        errand: &Errand,
        code: &str,
    ) -> Result<RequestBuilder, Problem> {
        let mut request = http.post(discovery.token_endpoint.0.clone());
        let mut form = form_urlencoded::Serializer::new(String::new());
        form.extend_pairs([
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", &errand.way_back),
            ("code_verifier", &errand.derived("verifier")),
        ]);
        let methods = &discovery.token_endpoint_auth_methods_supported;
        let takes_basic =
            methods.is_empty() || methods.iter().any(|it| it == "client_secret_basic");
        match self.secret()? {
            Some(secret) if takes_basic => {
                let [id, secret] = [&self.client_id, &secret]
                    .map(|it| form_urlencoded::byte_serialize(it.as_bytes()).collect::<String>());
                request = request.basic_auth(id, Some(secret));
            }
            secret => {
                form.append_pair("client_id", &self.client_id);
                form.extend_pairs(secret.map(|secret| ("client_secret", secret)));
            }
        }
        Ok(request.header(CONTENT_TYPE, "application/x-www-form-urlencoded").body(form.finish()))
    }

    /// Checks the signature, issuer, audience, expiry and nonce.
    fn verified(
        &self,
        token: &str,
        keys: CoreJsonWebKeySet,
        errand: &Errand,
    ) -> Result<Map<String, Value>, String> {
        let client = ClientId::new(self.client_id.clone());
        // Without the secret, it takes no algorithm but those of public keys.
        let verifier = CoreIdTokenVerifier::new_public_client(client, self.issuer.clone(), keys)
            .allow_any_alg();
        let token: IdToken = token.parse().map_err(|_| "it cannot be read")?;
        let nonce = Nonce::new(errand.derived("nonce"));
        let claims = token.claims(&verifier, &nonce).map_err(|error| root_cause(&error))?;
        if claims.authorized_party().is_some_and(|party| **party != self.client_id) {
            return Err("it was issued to another client".to_owned());
        }
        serde_json::to_value(claims).and_then(serde_json::from_value).map_err(|it| it.to_string())
    }

    async fn discovery(&self) -> Result<Arc<Discovery>, Problem> {
        let fetched = self.discovered.0.try_get_with((), async {
            let issuer = self.issuer.as_str();
            let url = format!("{}/.well-known/openid-configuration", issuer.trim_end_matches('/'));
            let discovery: Discovery = fetch("discovery", self.http()?.get(url)).await?;
            if discovery.issuer != issuer {
                let cause = format!("its issuer is {:?}, and not {issuer:?}", discovery.issuer);
                return Err(failed("discovery", cause));
            }
            Ok(Arc::new(discovery))
        });
        fetched.await.map_err(Arc::unwrap_or_clone)
    }

    pub(super) fn http(&self) -> Result<Client, Problem> {
        let is_secure = self.issuer.url().scheme() == "https";
        let builder = Client::builder().redirect(redirect::Policy::none()).no_proxy();
        let mut builder = builder.timeout(TIMEOUT).https_only(is_secure);
        if let Some(path) = &self.ca {
            let roots = Certificate::from_pem_bundle(read("ca", path)?.as_bytes()).ok();
            builder =
                builder.tls_certs_only(roots.filter(|it| !it.is_empty()).ok_or_else(|| {
                    let path = path.display();
                    Problem::Settings(format!("`oidc.ca`: {path} holds no certificate in PEM form"))
                })?);
        } else if !is_secure {
            builder = builder.tls_certs_only([]);
        }
        builder
            .build()
            .map_err(|error| Problem::Settings(format!("`oidc`: {}", root_cause(&error))))
    }
}

async fn fetch<T: DeserializeOwned>(step: &str, request: RequestBuilder) -> Result<T, Problem> {
    let cut_off = |error: reqwest::Error| failed(step, root_cause(&error));
    let mut response = request.header(ACCEPT, "application/json").send().await.map_err(cut_off)?;
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(cut_off)? {
        body.extend_from_slice(&chunk);
        if body.len() > LARGEST_ANSWER_MB << 20 {
            return Err(failed(step, format!("its answer has more than {LARGEST_ANSWER_MB} MB")));
        }
    }
    if response.status() != 200 {
        let answer: Value = serde_json::from_slice(&body).unwrap_or_default();
        let code = answer["error"].as_str().unwrap_or_default();
        return Err(failed(step, format!("it answered {} {code}", response.status().as_u16())));
    }
    serde_json::from_slice(&body).map_err(|error| failed(step, error))
}

/// For the log and the audit trail. A visitor is told less.
fn failed(step: &str, cause: impl Display) -> Problem {
    let cause = cause.to_string().replace(char::is_control, " ");
    Problem::Particular(
        (StatusCode::BAD_GATEWAY, "provider_failed", "The provider failed"),
        format!("the provider's {step}: {}", cause[..cause.floor_char_boundary(300)].trim_end()),
    )
}
