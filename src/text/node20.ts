/**
 * What lies beneath one of Node's modules. That is no public interface, so it is used in Node 20 alone, where it no longer
 * changes. Undefined in later releases, and under the permission model, which hides it.
 */
export function node20Binding(name: 'fs' | 'v8'): unknown {
  if (!process.versions.node.startsWith('20.') || Object.hasOwn(process, 'permission')) return undefined;
  const wasQuiet = process.noDeprecation;
  if (!wasQuiet) process.noDeprecation = true;
  const binding = (process as unknown as { binding(name: string): unknown }).binding(name);
  if (!wasQuiet) process.noDeprecation = false;
  return binding;
}
