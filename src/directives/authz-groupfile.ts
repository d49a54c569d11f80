import { defineModule } from '../request/module.ts';

export const authzGroupfile = defineModule({ name: 'authz_groupfile', unsupported: true, directives: {} });
