import { defineModule } from '../request/module.ts';

export const speling = defineModule({ name: 'speling', unsupported: true, directives: {} });
