import { type Bytes, trim } from '../../text/bytes.ts';

const TOKEN = String.raw`[\w!#$%&'*+.^|~{}\x60-]+`;
const MEDIA_TYPE = /^([^/;]+\/)[ \t]*([^; \t]+)[^;]*(?:;[ \t]*(?=.)|$)/;
/** A last name without a value is dropped. */
const PARAMETER = new RegExp(
  String.raw`[ \t]*(${TOKEN})[ \t]*(?:$|=[ \t]*("(?:\\.|[^"\\])*(?:"[ \t]*)?|${TOKEN})(?:;|$))`,
  'gy',
);

/** Spells the parameters in one way, and lets `charset` replace the type's own. A malformed type stays as it is. */
export function withCharset(type: Bytes, charset: Bytes | undefined): Bytes {
  if (charset === undefined && !/[; \t]/.test(type)) return type;
  const [head, family = '', subtype = ''] = MEDIA_TYPE.exec(type) ?? [];
  if (head === undefined) return type;
  const matches = [...type.slice(head.length).matchAll(PARAMETER)];
  if (matches.reduce((length, [text]) => length + text.length, head.length) < type.length) return type;

  const parameters = matches.flatMap(([, name = '', value]) => (value === undefined ? [] : `${name}=${trim(value)}`));
  if (charset === undefined) return [family + subtype, ...parameters].join('; ');
  const isCharset = (parameter: Bytes): boolean => parameter.startsWith('charset=');
  const others = parameters.filter((parameter) => !isCharset(parameter));
  const place = parameters.findIndex(isCharset);
  return [family + subtype, ...others.toSpliced(place === -1 ? others.length : place, 0, `charset=${charset}`)].join(
    '; ',
  );
}
