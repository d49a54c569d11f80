import { defineModule } from '../request/module.ts';

export const uniqueId = defineModule({ name: 'unique_id', unsupported: true, directives: {} });
