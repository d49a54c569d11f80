import { defineModule } from '../../request/module.ts';

export const negotiation = defineModule({ name: 'negotiation', unsupported: true, directives: {} });
