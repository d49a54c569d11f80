import { defineModule } from '../../request/module.ts';

export const cgid = defineModule({ name: 'cgid', unsupported: true, directives: {} });
