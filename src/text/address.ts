import { isIPv4, isIPv6 } from 'node:net';
import ipaddr from 'ipaddr.js';
import { type Bytes, splitOnce } from './bytes.ts';

/** The one spelling of an IP address. IPv4 is never mapped into IPv6, and anything else is returned as it is. */
export function canonicalAddress(address: Bytes): Bytes {
  if (!address.includes(':') || !isIPv6(address)) return address;
  return ipaddr.process(splitOnce(address, '%')[0]).toString();
}

export const isLoopback = (address: Bytes): boolean => address === '::1' || address.startsWith('127.');

/** For a URL or a message: IPv6 goes in brackets. */
export const bracketed = (host: Bytes): Bytes => (host.includes(':') ? `[${host}]` : host);

export interface HostAndPort {
  /** Without brackets, and perhaps empty. */
  readonly host: Bytes;
  readonly port: number | undefined;
}

/** Reads `host`, `host:port` or `[v6]:port`. Undefined if the port or the IPv6 address is not valid. */
export function splitHostAndPort(text: Bytes): HostAndPort | undefined {
  const [, host = text, digits] = /^(.*):(\d+)$/s.exec(text) ?? [];
  const port = digits === undefined ? undefined : Number(digits);
  if (port !== undefined && (port < 1 || port > 65535)) return undefined;
  if (!host.startsWith('[')) return { host, port };
  return host.endsWith(']') && isIPv6(host.slice(1, -1)) ? { host: host.slice(1, -1), port } : undefined;
}

export type Subnet = (address: Bytes) => boolean;

const bytesOf = (address: Bytes): number[] => ipaddr.parse(address).toByteArray();

const prefixMask = (bits: number, length: number): number[] =>
  Array.from({ length }, (_, index) => (0xff00 >> Math.min(8, Math.max(0, bits - index * 8))) & 0xff);

/** Whether `text` is meant as an address and not as a host name, valid or not. */
export const looksLikeAddress = (text: Bytes): boolean => text.includes(':') || /^[\d.]+(\/|$)/.test(text);

function readNetwork(text: Bytes): number[] | undefined {
  if (isIPv6(text)) return canonicalAddress(text).includes(':') ? bytesOf(text) : undefined;
  const octets = /^\d+(\.\d+){0,3}\.?$/.test(text) ? text.split('.').filter(Boolean).map(Number) : undefined;
  return octets?.every((octet) => octet <= 255) ? octets : undefined;
}

function readMask(text: Bytes, length: number): number[] | undefined {
  if (length === 4 && isIPv4(text)) return bytesOf(text);
  const bits = /^\d+$/.test(text) ? Number(text) : 0;
  return length >= 4 && bits > 0 && bits <= length * 8 ? prefixMask(bits, length) : undefined;
}

/** Reads an address, its first octets (`10.1`), or a network with a prefix length or a mask. Undefined if invalid. */
export function parseSubnet(text: Bytes): Subnet | undefined {
  const [networkText, maskText] = splitOnce(text, '/');
  const network = readNetwork(networkText);
  const mask = network && (maskText === undefined ? network.map(() => 0xff) : readMask(maskText, network.length));
  if (!network || !mask) return undefined;
  return (address) => {
    if (!ipaddr.isValid(address) || address.includes(':') !== network.length > 4) return false;
    const bytes = bytesOf(address);
    return mask.every((bits, index) => ((bytes[index] ?? 0) & bits) === ((network[index] ?? 0) & bits));
  };
}
