import { randomFillSync } from 'node:crypto';
import { defineModule } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import type { Bytes } from '../text/bytes.ts';

const ID_BYTES = 20;
const TIME_BYTES = 4;

/** Like Apache's: 27 characters that start with the time. The rest is random, so processes need not agree on anything. */
function createId(time: number): Bytes {
  const id = Buffer.alloc(ID_BYTES);
  id.writeUInt32BE(Math.floor(time / 1000) % 2 ** 32);
  return randomFillSync(id, TIME_BYTES).toString('base64url');
}

/** An internal redirect keeps the identifier. */
function identify({ env, exchange }: Request): undefined {
  env.set(
    'UNIQUE_ID',
    exchange.once('unique id', () => createId(exchange.time)),
  );
}

/** mod_unique_id: the variable `UNIQUE_ID`, which no two requests share. */
export const uniqueId = defineModule({ name: 'unique_id', directives: {}, hooks: { received: identify } });
