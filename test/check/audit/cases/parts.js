// What the cases are made of. Each warning has sites where it fires, and sites where it must not.
export const DEEP = { htaccess: true };
export const OFFLINE = { offline: true };
export const PLAIN = {};

export const section = (kind, path, ...lines) => `<${kind} ${path}>\n${lines.join('\n')}\n</${kind}>\n`;
export const dir = (path, ...lines) => section('Directory', `{root}/www${path}`, ...lines);
export const OPEN = section('Location', '/', 'Require all granted');
export const LOGIN = 'AuthType Basic\nAuthName x\nRequire valid-user';
export const OPTION = 'Options -Indexes';

/** `at` is the place and the word that are blamed. */
export const fires = (title, conf, files, options, ...at) => ({ title, conf, files, options, at });
export const quiet = (title, conf, files = {}, options = DEEP) => ({ title, conf, files, options, at: [] });
