import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const pathOf = (request: IncomingMessage): string => (request.url ?? '').split('?')[0];

function hasToken(request: IncomingMessage, token: string): boolean {
  const query = new URLSearchParams(request.url?.split('?')[1]);
  const [given, wanted] = [Buffer.from(query.get('token') ?? ''), Buffer.from(token)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

/**
 * Why the server turns a request away, if it does. Any page that the user visits can send requests to loopback, so:
 * the Host check stops DNS rebinding, the Origin check stops other sites, and the token stops other local users.
 * The files in assets/ are the same public bundle for everyone, and need no token.
 */
export function refusal(request: IncomingMessage, token: string, kind: 'page' | 'socket'): string | undefined {
  const { host = '', origin } = request.headers;
  const { localPort } = request.socket;
  const port = localPort === 80 ? '' : `:${localPort}`;
  if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) return 'This server answers only to 127.0.0.1.';
  if ((origin !== undefined || kind === 'socket') && origin !== `http://${host}`) {
    return 'This server answers only its own page.';
  }
  if (kind === 'page' && pathOf(request).startsWith('/assets/')) return undefined;
  return hasToken(request, token)
    ? undefined
    : 'The token is missing or wrong. Open the address that slub-lab printed.';
}
