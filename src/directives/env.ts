import { defineModule } from '../request/module.ts';

export const env = defineModule({ name: 'env', unsupported: true, directives: {} });
