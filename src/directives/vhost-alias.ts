import { defineModule } from '../request/module.ts';

export const vhostAlias = defineModule({ name: 'vhost_alias', unsupported: true, directives: {} });
