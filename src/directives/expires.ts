import { defineModule } from '../request/module.ts';

export const expires = defineModule({ name: 'expires', unsupported: true, directives: {} });
