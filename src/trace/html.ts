/**
 * Writes a trace as one page. Nothing of the program is markup or script: all of it is in a JSON
 * block, which the page's script reads as data. The policy lets only that script and its style
 * sheet run, and nothing be fetched.
 */

import type { Trace } from './model.js';
import { pack } from './packing.js';

interface PageAssets {
  script: string;
  style: string;
}

async function hashSource(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return `'sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}'`;
}

/** Without `<`, no text can end the block or begin a comment in it. */
function inertJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export async function pageText(trace: Trace, { script, style }: PageAssets): Promise<string> {
  const policy = [
    "default-src 'none'",
    `script-src ${await hashSource(script)}`,
    `style-src ${await hashSource(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ompf timeline</title>
<style>${style}</style>
</head>
<body>
<noscript>This timeline is drawn by JavaScript, which is turned off.</noscript>
<script type="application/json" id="trace">${inertJson(pack(trace))}</script>
<script>${script}</script>
</body>
</html>
`;
}
