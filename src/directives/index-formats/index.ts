import { defineModule } from '../../request/module.ts';

export const indexFormats = defineModule({ name: 'index_formats', builtIn: true, directives: {} });
