import { defineModule } from '../../request/module.ts';

export const ssl = defineModule({ name: 'ssl', unsupported: true, directives: {} });
