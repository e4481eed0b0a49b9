import { createHmac } from 'node:crypto';

/** For a gateway's environment. */
export const SECRETS = {
  DFT3270_CLIENT_SECRET: 'a secret of the client',
  DFT3270_COOKIE_SECRET: 'the cookie secret, of thirty-two characters or more',
  DFT3270_TOKEN_SECRET: 'the token secret, of thirty-two characters or more',
};

export const TOKEN_SIGN_IN = { tokens: { secret: { env: 'DFT3270_TOKEN_SECRET' } } };

export const hmac = (secret) => (text) => createHmac('sha256', secret).update(text).digest();
export const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** A JWT as RFC 7519 has it, made with none of the gateway's code or libraries. */
export function jwt(claims, alg = 'HS256', sign = hmac(SECRETS.DFT3270_TOKEN_SECRET)) {
  const text = [{ alg }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${text}.${Buffer.from(sign(text)).toString('base64url')}`;
}

export const claimsFor = (sub, ...groups) => ({ sub, groups, aud: 'dft3270', exp: inSeconds(600) });
export const tokenFor = (...who) => jwt(claimsFor(...who));
