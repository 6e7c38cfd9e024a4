import type { Draft, PageScript } from './draft.js';

/**
 * The page's content security policy: nothing is fetched, and only our own scripts run. A frame
 * inherits it, so only a page with a frame allows other scripts, and only a page whose export
 * warned of the network allows that.
 */
export function contentSecurityPolicy(draft: Draft, scripts: readonly PageScript[]): string {
  const network = draft.usesNetwork ? ['https:', 'http:'] : [];
  const embedded = ['data:', ...(scripts.length ? ['blob:'] : [])];
  const isOpen = draft.hasFrames || draft.usesNetwork;
  const directives = {
    'default-src': isOpen ? [...embedded, ...network] : [],
    'script-src': draft.hasFrames
      ? ["'unsafe-inline'", "'unsafe-eval'", ...embedded, ...network]
      : scripts.map(({ hash }) => `'${hash}'`),
    'style-src': ["'unsafe-inline'", ...network],
    'img-src': [...embedded, ...network],
    'media-src': ['data:', ...network],
    'font-src': ['data:', ...network],
    ...(isOpen ? { 'worker-src': ['blob:'] } : {}),
    'base-uri': [],
    'form-action': []
  };
  return Object.entries(directives)
    .map(([name, sources]) => `${name} ${sources.join(' ') || "'none'"}`)
    .join('; ');
}
