import { defineModule } from '../request/module.ts';

export const brotli = defineModule({ name: 'brotli', unsupported: true, directives: {} });
