import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import type { WorkerState } from './census.ts';
import type { Fields } from './fields.ts';

const asText = (lines: readonly Bytes[]): Bytes => `${lines.join('\n')}\n`;

export const plainStatus = (name: Bytes, fields: Fields): Bytes =>
  asText([name, ...Object.entries(fields).map(([field, value]) => `${field}: ${value}`)]);

const row = (tag: 'th' | 'td', cells: readonly (Bytes | number)[]): Bytes =>
  `<tr>${cells.map((cell) => `<${tag}>${escapeHtml(String(cell))}</${tag}>`).join('')}</tr>`;

const workerRow = ({ pid, isStopping, connections, idleConnections, requests }: WorkerState): Bytes =>
  row('td', [pid, isStopping ? 'no' : 'yes', connections, idleConnections, requests]);

export function htmlStatus(name: Bytes, fields: Fields, workers: readonly WorkerState[]): Bytes {
  const title = `Server Status for ${escapeHtml(name)}`;
  return asText([
    '<!DOCTYPE html>',
    `<html lang="en"><head><title>${title}</title></head><body>`,
    `<h1>${title}</h1>`,
    '<table>',
    ...Object.entries(fields).map((field) => row('td', field)),
    '</table>',
    '<h2>Workers</h2>',
    '<table>',
    row('th', ['PID', 'Accepting', 'Connections', 'Idle connections', 'Running requests']),
    ...workers.map(workerRow),
    '</table>',
    '</body></html>',
  ]);
}
