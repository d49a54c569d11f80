import { defineModule } from '../request/module.ts';

export const authBasic = defineModule({ name: 'auth_basic', unsupported: true, directives: {} });
