import { defineModule } from '../request/module.ts';

export const deflate = defineModule({ name: 'deflate', unsupported: true, directives: {} });
