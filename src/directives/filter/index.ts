import { defineModule } from '../../request/module.ts';

export const filter = defineModule({ name: 'filter', unsupported: true, directives: {} });
