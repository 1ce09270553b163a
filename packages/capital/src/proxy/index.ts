export { extrapolationWarnings, type ProxyValue, proxyValues } from './apply.ts';
export { fitOnTable, type ProxyFit, type ProxyKind } from './fit.ts';
export { predictorOf } from './proxy.ts';
export { PROXY_FILE, type SavedProxy } from './saved.ts';
