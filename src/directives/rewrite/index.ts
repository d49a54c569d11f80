import { defineModule } from '../../request/module.ts';

export const rewrite = defineModule({ name: 'rewrite', unsupported: true, directives: {} });
