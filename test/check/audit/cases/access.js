import { DEEP, dir, fires, LOGIN, OFFLINE, OPEN, OPTION, PLAIN, quiet, section } from './parts.js';

export const ACCESS_CASES = {
  'htaccess-never-read': [
    fires(
      'under AllowOverride None',
      dir('', 'AllowOverride None'),
      { 'www/.htaccess': `# a\n${OPTION}` },
      PLAIN,
      'www/.htaccess:2',
    ),
    fires(
      'deep in the tree',
      dir('/a', 'AllowOverride None'),
      { 'www/a/b/.htaccess': 'Nonsense' },
      DEEP,
      'www/a/b/.htaccess:1',
    ),
    fires(
      'under another AccessFileName',
      'AccessFileName .htconf',
      { 'www/.htaccess': OPTION },
      PLAIN,
      'www/.htaccess:1',
    ),
    fires(
      'behind an earlier name',
      'AccessFileName .htconf .htaccess',
      { 'www/.htconf': '', 'www/.htaccess': OPTION },
      PLAIN,
      'www/.htaccess:1',
    ),
    quiet('with only comments', dir('', 'AllowOverride None'), { 'www/.htaccess': '# nothing\n' }),
    quiet('with AllowOverrideList', dir('', 'AllowOverride None', 'AllowOverrideList Options'), {
      'www/.htaccess': OPTION,
    }),
    quiet(
      'if one host reads it',
      dir('', 'AllowOverride None') + section('VirtualHost', '*:81', dir('', 'AllowOverride All')),
      { 'www/.htaccess': OPTION },
    ),
  ],
  'override-list-class': [
    fires('for a class', dir('', 'AllowOverrideList Redirect indexes'), {}, OFFLINE, 'httpd.conf:4 indexes'),
    quiet('for the directive Options', dir('', 'AllowOverrideList Options IndexOptions')),
  ],
  'alias-hides-alias': [
    fires(
      'for a longer path that follows',
      'Alias /a /srv/x\nScriptAlias /a/b /srv/y',
      {},
      OFFLINE,
      'httpd.conf:4 /a/b',
    ),
    quiet('in the right order', 'Alias /a/b /srv/y\nAlias /a /srv/x\nAlias /ab /srv/z'),
    quiet('if both lead to one place', 'Alias /a /srv/x\nAlias /a/b /srv/x/b'),
    quiet('if a host overrides it', `Alias /a /srv/x\n${section('VirtualHost', '*:81', 'Alias /a /srv/y')}`),
  ],
  'alias-hides-folder': [
    fires(
      'for a folder with files',
      'Alias /icons/ {root}/icons/',
      { 'icons/': '', 'www/icons/a.png': '' },
      PLAIN,
      'httpd.conf:3 /icons/',
    ),
    quiet('for an empty folder', 'Alias /icons/ {root}/icons/', { 'icons/': '', 'www/icons/.keep': '' }),
    quiet('for the same folder', 'ScriptAlias /bin/ {root}/www/bin/', { 'www/bin/a': '' }),
  ],
  'location-reopens-directory': [
    fires('for a denied folder', OPEN + dir('/a', 'Require all denied'), {}, OFFLINE, 'httpd.conf:4'),
    fires(
      'for a password in an .htaccess',
      OPEN + section('LocationMatch', '/\\.', 'Require all denied'),
      { 'www/a/.htaccess': LOGIN },
      DEEP,
      'httpd.conf:4',
    ),
    quiet('for an exception', dir('', 'Require all denied') + section('Location', '/a', 'Require all granted'), {
      'www/a/': '',
    }),
    quiet(
      'with AuthMerging',
      section('Location', '/', 'AuthMerging And', 'Require all granted') + dir('/a', 'Require all denied'),
      { 'www/a/': '' },
    ),
    quiet('if the folder was open', OPEN + dir('/a', 'Require all granted'), { 'www/a/': '' }),
  ],
  'order-with-require': [
    fires(
      'in one section',
      dir('', 'Order allow,deny', 'Allow from all', 'Require all granted'),
      {},
      OFFLINE,
      'httpd.conf:4',
    ),
    fires(
      'for Allow under Require',
      dir('', 'Require all denied') + dir('/a', 'Allow from all'),
      {},
      OFFLINE,
      'httpd.conf:7',
    ),
    fires(
      'for Require under Deny',
      dir('', 'Deny from all'),
      { 'www/a/.htaccess': 'Require all granted' },
      DEEP,
      'www/a/.htaccess:1',
    ),
    quiet('for a password or an address', dir('', LOGIN, 'Order allow,deny', 'Allow from 10.0.0.0/8', 'Satisfy any')),
    quiet('for denying in both ways', dir('', 'Order deny,allow', 'Deny from all', 'Require all denied')),
    quiet('for narrowing a grant', dir('', 'Require all granted'), { 'www/a/.htaccess': 'Deny from all' }),
  ],
  'exposed-ht-file': [
    fires('without a rule', '', { 'prelude.conf': '', 'www/.htpasswd': '' }, PLAIN, 'httpd.conf:1'),
    fires('under a <Location>', OPEN, { 'www/a/.htaccess': '', 'www/b/.htaccess': '' }, DEEP, 'httpd.conf:1'),
    fires('for another AccessFileName', 'AccessFileName .conf', { 'www/.conf': '' }, PLAIN, 'httpd.conf:1'),
    quiet('when it is denied', '', { 'www/.htaccess': '', 'www/.htpasswd': '' }),
    quiet('when only the machine itself may', section('Location', '/', 'Require local'), { 'www/.htaccess': '' }),
    quiet('when a host name decides', section('Location', '/', 'Require host example.org'), { 'www/.htaccess': '' }),
  ],
  'exposed-repository': [
    fires(
      'in a host',
      section('VirtualHost', '*:81', 'DocumentRoot other'),
      { 'other/.git/HEAD': '' },
      PLAIN,
      'httpd.conf:4',
    ),
    quiet('with the advised line', 'RedirectMatch 404 "/\\.git(/|$)"', { 'www/.git/HEAD': '' }),
    quiet('when it is rewritten away', '', {
      'www/.git/HEAD': '',
      'www/.htaccess': 'RewriteEngine On\nRewriteRule ^\\.git x.html',
    }),
    quiet('in a server that never answers', `Listen 81\n${section('VirtualHost', '*:81', 'DocumentRoot other')}`, {
      'other/': '',
      'www/.git/HEAD': '',
    }),
  ],
  'exposed-password-file': [
    fires(
      'in the document root',
      dir('/a', LOGIN, 'AuthUserFile www/users'),
      { 'www/users': '' },
      PLAIN,
      'httpd.conf:7 www/users',
    ),
    fires(
      'from an .htaccess',
      '',
      { 'www/users': '', 'www/a/.htaccess': 'AuthUserFile www/users' },
      DEEP,
      'www/a/.htaccess:1 www/users',
    ),
    quiet('outside it', dir('/a', LOGIN, 'AuthUserFile users'), { users: '' }),
    quiet('behind the password', dir('/a', LOGIN, 'AuthUserFile www/a/users'), { 'www/a/users': '' }),
  ],
  'trailing-comment': [
    fires(
      'after a list',
      'IndexIgnore *.bak # old files\nDirectoryIndex a.html #the start',
      {},
      OFFLINE,
      'httpd.conf:3 #',
      'httpd.conf:4 #the',
    ),
    fires(
      'inside <If>',
      '',
      { 'www/.htaccess': section('If', 'true', 'Require user a # not b') },
      DEEP,
      'www/.htaccess:2 #',
    ),
    quiet('for values', 'IndexIgnore *# #*# #recycle\nSetEnv COLOR #fff\nAddDescription "a # b" c'),
    quiet('where it is ignored', 'DirectorySlash On # as ever\nRewriteRule a b [L] # why'),
  ],
};
