// The gateway's own page: one terminal, whose attributes are kept in step with the URL so that it can be bookmarked.

import { MANNER_ATTRIBUTES, TARGET_ATTRIBUTES } from './attributes.ts';

const PRODUCT = document.title;
const terminal = document.createElement('dft-terminal');

for (const [name, value] of new URLSearchParams(location.search)) {
  if ([...TARGET_ATTRIBUTES, ...MANNER_ATTRIBUTES].includes(name)) terminal.setAttribute(name, value);
}

// A token comes in the fragment, which reaches no server's log. It leaves the address bar, and is kept for a reload.
const TOKEN_KEY = 'dft3270 token';
let token = new URLSearchParams(location.hash.slice(1)).get('token');
try {
  if (token) sessionStorage.setItem(TOKEN_KEY, token);
  else token = sessionStorage.getItem(TOKEN_KEY);
} catch {
  // Without storage, a reload needs the link again.
}
if (token) terminal.setAttribute('token', token);

function reflect(): void {
  const url = new URL(location.href);
  for (const name of TARGET_ATTRIBUTES) {
    const value = terminal.getAttribute(name);
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  url.hash = '';
  history.replaceState(null, '', url);
  document.title = [terminal.getAttribute('host'), PRODUCT].filter(Boolean).join(' · ');
}

new MutationObserver(reflect).observe(terminal, { attributeFilter: [...TARGET_ATTRIBUTES] });
reflect();
document.body.append(terminal);
terminal.focus();
