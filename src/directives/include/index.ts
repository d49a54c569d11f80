import { defineModule } from '../../request/module.ts';

export const include = defineModule({ name: 'include', unsupported: true, directives: {} });
