import { STYLESHEET } from '@tailgrid/report';

/** The report's look, on a wider sheet. */
const STYLE = `${STYLESHEET}
body { max-width: 1120px; padding-top: 48px; }
h2::before { content: none; }
h2 { margin-top: 2.2rem; }
#headlines + section h2 { margin-top: 0; border: 0; }
.headlines { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); }
a { color: var(--main); text-underline-offset: 2px; }
nav { display: flex; gap: 1.5rem; margin-top: .7rem; font: .82rem var(--sans); }
td { overflow-wrap: anywhere; }
.tight { white-space: nowrap; }
.quiet, .cancelled { color: var(--muted); }
.adverse, .failed { color: var(--adverse); }
.running { color: var(--main); font-weight: bold; }
td small { display: block; max-width: 26rem; font-size: .92em; }
p.quiet { font: .84rem/1.5 var(--sans); }

article { margin: 1.1rem 0 1.8rem; font-family: var(--sans); }
article h3 span { margin-left: .6em; font-weight: normal; }
article .headlines { margin: 0; padding: .7rem 0 0; border: 0; }
article .headlines .value { font-size: 1.5rem; }
article .headlines dt { color: var(--muted); font-weight: normal; }
progress { display: block; width: 100%; height: 8px; border: 0; background: #e7eaee; appearance: none; }
progress::-webkit-progress-bar { background: #e7eaee; }
progress::-webkit-progress-value { background: var(--main); transition: width .9s linear; }
progress::-moz-progress-bar { background: var(--main); }
@media screen and (max-width: 720px) { body { padding-top: 24px; } table { min-width: 44rem; } }
`;

/** Fetches the page again each second, and changes only what differs, so that focus and selection stay. */
const SCRIPT = `
function mend(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  const alike = shown.cloneNode().isEqualNode(fresh.cloneNode()) && shown.childNodes.length === fresh.childNodes.length;
  if (alike) for (const [i, child] of [...fresh.childNodes].entries()) mend(shown.childNodes[i], child);
  else shown.replaceWith(fresh);
}

async function refresh() {
  const response = await fetch(location.origin + location.pathname + location.search, { signal: AbortSignal.timeout(10000) });
  if (!response.ok) throw new Error(await response.text());
  const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
  mend(document.querySelector('main'), fresh.querySelector('main'));
}

const notice = document.getElementById('stale');
for (;;) {
  await new Promise((resolve) => setTimeout(resolve, 1000));
  if (document.hidden) continue;
  const trouble = await refresh().catch((error) => error);
  notice.hidden = !trouble;
  notice.lastElementChild.textContent = trouble?.message ?? '';
}
`;

export const ASSETS: ReadonlyMap<string, { readonly type: string; readonly body: string }> = new Map([
  ['/console.css', { type: 'text/css', body: STYLE }],
  ['/console.js', { type: 'text/javascript', body: SCRIPT }],
]);
