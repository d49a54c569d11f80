export { observers as rewriteObservers } from '../../request/trace.ts';
