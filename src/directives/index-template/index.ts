import { defineModule } from '../../request/module.ts';

export const indexTemplate = defineModule({ name: 'index_template', builtIn: true, directives: {} });
