import { toRegex } from '../../config/args.ts';
import type { Bytes } from '../../text/bytes.ts';
import { compareVersions } from '../../text/sort-keys.ts';
import { APACHE_VERSION } from '../../text/version.ts';
import type { Layer } from './layer.ts';

/** An operand that stands to the release that htindex follows as `operand` stands to `version`. */
function equivalent(operand: Bytes, isPattern: boolean, version: string): Bytes {
  const pattern = isPattern ? operand : /^\/(.*)\/$/s.exec(operand)?.[1];
  if (pattern !== undefined) return operand.replace(pattern, toRegex(pattern).test(version) ? '.' : '^$');
  if (!/^\d+(\.\d*){0,2}$/.test(operand)) return operand;
  return ['0', APACHE_VERSION, '99'][Math.sign(compareVersions(operand, version)) + 1] ?? operand;
}

/** Lets `<IfVersion>` see an older release. */
export const release = (version: string): Layer => ({
  changes: {
    '<IfVersion': (base) => {
      if (base.stage !== 'read') return base;
      return {
        ...base,
        read: (args, context) => {
          const [first, second] = args as [Bytes, Bytes | undefined];
          const [operator, operand] = second === undefined ? ['=', first] : [first, second];
          return base.read([operator, equivalent(operand, operator.endsWith('~'), version)], context);
        },
      };
    },
  },
});
