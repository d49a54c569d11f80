import { defineModule } from '../request/module.ts';

export const authzUser = defineModule({ name: 'authz_user', unsupported: true, directives: {} });
