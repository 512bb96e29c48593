// A real OpenID provider on loopback. It prints its issuer, and then does as provider.json in the
// working folder says, which it reads at each request. With provider.pem there, it speaks TLS.

import { generateKeyPairSync, sign } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";

// It warns that it keeps its state in memory, which suits a test.
console.warn = () => {};
const { default: Provider } = await import("oidc-provider");

const told = () => JSON.parse(readFileSync("provider.json", "utf8"));
const newKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");

const isSecure = existsSync("provider.pem");
const server = isSecure
  ? https.createServer({ cert: readFileSync("provider.pem"), key: readFileSync("provider.key") })
  : http.createServer();
await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
// To a browser, localhost is another site than the portal's 127.0.0.1.
const issuer = `${isSecure ? "https" : "http"}://localhost:${server.address().port}`;

/** The ID token with the faults that the test asks for. */
function spoiled(token, key, { claims, header, foreignKey }) {
  const [head, body] = token.split(".", 2).map((part) => JSON.parse(Buffer.from(part, "base64url")));
  const text = `${encoded({ ...head, ...header })}.${encoded({ ...body, ...claims })}`;
  return `${text}.${sign("sha256", Buffer.from(text), foreignKey ? newKey() : key).toString("base64url")}`;
}

async function logIn(provider, context) {
  if (!context.query.login) {
    context.body = `<!DOCTYPE html><title>Provider</title><form><input id="login" name="login"><button id="go">Go</button></form>`;
    return;
  }
  const { params } = await provider.interactionDetails(context.req, context.res);
  const grant = new provider.Grant({ accountId: context.query.login, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  const result = told().people[context.query.login]
    ? { login: { accountId: context.query.login }, consent: { grantId: await grant.save() } }
    : { error: "access_denied" };
  context.redirect(await provider.interactionResult(context.req, context.res, result));
}

function make({ client, kid, fullIdToken }) {
  const key = newKey();
  const provider = new Provider(issuer, {
    clients: [client],
    clientAuthMethods: [client.token_endpoint_auth_method ?? "client_secret_basic"],
    jwks: { keys: [{ ...key.export({ format: "jwk" }), kid }] },
    cookies: { keys: ["for tests"] },
    claims: { profile: ["preferred_username", "realm_access"], email: ["email", "email_verified"], groups: ["groups"] },
    conformIdTokenClaims: !fullIdToken,
    pkce: { required: () => true },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...told().people[sub] }) }),
    // The pages that come with it load fonts from the internet.
    features: { devInteractions: { enabled: false }, rpInitiatedLogout: { enabled: false } },
    renderError: (context, error) => (context.body = JSON.stringify(error)),
  });
  provider.use(async (context, next) => {
    const fault = told().fault ?? {};
    if (context.path.startsWith("/interaction/")) return logIn(provider, context);
    if (context.url === fault.redirect) return context.redirect(`${context.url}?moved`);
    await next();
    if (context.body?.id_token) context.body.id_token = spoiled(context.body.id_token, key, fault);
    if (context.path === "/me") Object.assign(context.body, fault.userInfo);
  });
  return provider.callback();
}

const byKey = {};
server.on("request", (request, response) => (byKey[told().kid] ??= make(told()))(request, response));
console.log(issuer);
