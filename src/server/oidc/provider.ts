import * as client from 'openid-client';
import { hashSecret } from '../accounts/secrets.ts';
import type { OidcConfig } from '../config.ts';
import type { Identity } from './identities.ts';

const TIMEOUT_SECONDS = 10;

/** `secret` is random for each sign-in, and only the browser that started it holds it. */
export interface Provider {
  getAuthorizationUrl(secret: string, redirectUri: string): Promise<string>;
  /** Exchanges the code in `callbackUrl`. It rejects unless the reply belongs to the sign-in with that secret. */
  readIdentity(secret: string, callbackUrl: URL): Promise<Identity>;
}

function deriveChecks(secret: string): Record<'state' | 'nonce' | 'verifier', string> {
  const derive = (name: string): string => hashSecret(`${name} ${secret}`);
  return { state: derive('state'), nonce: derive('nonce'), verifier: derive('verifier') };
}

export async function discoverProvider({ issuer, clientId, clientSecret }: OidcConfig): Promise<Provider> {
  const authenticate: client.ClientAuth = (server, ...request) => {
    if (!clientSecret) return client.None()(server, ...request);
    // Providers disagree about how a secret is encoded in a Basic header, so the form comes first.
    const takesForm = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const needsBasic =
      !takesForm && server.token_endpoint_auth_methods_supported?.includes('client_secret_basic');
    return (needsBasic ? client.ClientSecretBasic : client.ClientSecretPost)(clientSecret)(
      server,
      ...request,
    );
  };
  const url = new URL(issuer);
  const config = await client.discovery(url, clientId, undefined, authenticate, {
    timeout: TIMEOUT_SECONDS,
    // The command accepts plain http only for a provider on this machine.
    execute: url.protocol === 'http:' ? [client.allowInsecureRequests] : [],
  });

  return {
    async getAuthorizationUrl(secret, redirectUri) {
      const { state, nonce, verifier } = deriveChecks(secret);
      return client.buildAuthorizationUrl(config, {
        redirect_uri: redirectUri,
        scope: 'openid profile',
        state,
        nonce,
        code_challenge: await client.calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
      }).href;
    },
    async readIdentity(secret, callbackUrl) {
      const { state, nonce, verifier } = deriveChecks(secret);
      const tokens = await client.authorizationCodeGrant(config, callbackUrl, {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
      });
      // Expecting a nonce makes the ID token mandatory.
      const claims = tokens.claims() as client.IDToken;
      // Some providers keep the profile out of the ID token. It only suggests a name, so it may be missing.
      const profile =
        (claims.preferred_username ?? claims.name)
          ? claims
          : await client.fetchUserInfo(config, tokens.access_token, claims.sub).catch(() => claims);
      const name = profile.preferred_username ?? profile.name;
      return { issuer: claims.iss, subject: claims.sub, name: typeof name === 'string' ? name : '' };
    },
  };
}
