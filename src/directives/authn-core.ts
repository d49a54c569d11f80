import { defineModule } from '../request/module.ts';

export const authnCore = defineModule({ name: 'authn_core', unsupported: true, directives: {} });
