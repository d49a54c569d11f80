import { defineModule } from '../request/module.ts';

export const http2 = defineModule({ name: 'http2', unsupported: true, directives: {} });
