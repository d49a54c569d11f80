import { defineModule } from '../../request/module.ts';

export const mimeMagic = defineModule({ name: 'mime_magic', unsupported: true, directives: {} });
