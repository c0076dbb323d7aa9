import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { rendererFolder } from '../files/locations';

/** No script but the bundle's own, and nothing from outside. Monaco and xterm write style elements as they draw. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
};

export interface PageFile {
  body: Buffer;
  headers: Record<string, string>;
}

/** A file of the built window, for the server and for Electron. Only the page and the files in assets/ have a URL. */
export async function pageFile(urlPath: string): Promise<PageFile | undefined> {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  const body = name && (await readFile(join(rendererFolder, name)).catch(() => undefined));
  if (!body) return undefined;
  const headers = {
    'Content-Type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
    'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    // An asset's name holds the hash of its contents.
    'Cache-Control': urlPath === '/' ? 'no-store' : 'max-age=31536000, immutable',
  };
  return { body, headers };
}
