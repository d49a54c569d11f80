// For each warning, sites where it fires and sites where it must not.
const DEEP = { htaccess: true };
const OFFLINE = { offline: true };
const PLAIN = {};

const section = (kind, path, ...lines) => `<${kind} ${path}>\n${lines.join('\n')}\n</${kind}>\n`;
const dir = (path, ...lines) => section('Directory', `{root}/www${path}`, ...lines);
const OPEN = section('Location', '/', 'Require all granted');
const LOGIN = 'AuthType Basic\nAuthName x\nRequire valid-user';
const OPTION = 'Options -Indexes';

/** `at` is the place and the word that are blamed. */
const fires = (title, conf, files, options, ...at) => ({ title, conf, files, options, at });
const quiet = (title, conf, files = {}, options = DEEP) => ({ title, conf, files, options, at: [] });

export const CASES = {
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
  'index-options-discarded': [
    fires(
      'for a sign beside none',
      dir('', 'IndexOptions FancyIndexing +VersionSort'),
      {},
      OFFLINE,
      'httpd.conf:4 +VersionSort',
    ),
    fires(
      'for a sign before a value',
      dir('', 'IndexOptions +VersionSort', 'IndexOptions Charset=UTF-8'),
      {},
      PLAIN,
      'httpd.conf:4 +VersionSort',
    ),
    fires(
      'for a reset that loses the layout',
      'IndexOptions FancyIndexing',
      { 'www/a/.htaccess': 'IndexOptions FoldersFirst' },
      DEEP,
      'www/a/.htaccess:1 FoldersFirst',
    ),
    fires(
      'for nested additions',
      'IndexOptions FancyIndexing',
      { 'www/.htaccess': 'IndexOptions +XHTML', 'www/a/.htaccess': 'IndexOptions +VersionSort' },
      DEEP,
      'www/a/.htaccess:1 +VersionSort',
    ),
    fires('for a sign that is never merged', 'IndexOptions +FancyIndexing', {}, OFFLINE, 'httpd.conf:3 +FancyIndexing'),
    quiet('for an addition', 'IndexOptions FancyIndexing XHTML', {
      'www/.htaccess': 'IndexOptions +FoldersFirst -XHTML',
    }),
    quiet('for a new layout', 'IndexOptions FancyIndexing VersionSort', { 'www/.htaccess': 'IndexOptions HTMLTable' }),
    quiet('for None', 'IndexOptions FancyIndexing', { 'www/.htaccess': 'IndexOptions None' }),
    quiet('for a value alone', 'IndexOptions FancyIndexing', { 'www/.htaccess': 'IndexOptions NameWidth=*' }),
  ],
  'index-options-need-fancy': [
    fires(
      'for each such keyword',
      'IndexOptions FoldersFirst VersionSort NameWidth=*',
      {},
      OFFLINE,
      'httpd.conf:3 FoldersFirst',
      'httpd.conf:3 NameWidth=*',
    ),
    quiet('with HTMLTable', 'IndexOptions HTMLTable FoldersFirst'),
    quiet('if a subfolder is fancy', 'IndexOptions NameWidth=*', { 'www/a/.htaccess': 'IndexOptions +FancyIndexing' }),
    quiet('without listings', `IndexOptions FoldersFirst\n${dir('', OPTION)}`),
  ],
  'insert-missing': [
    fires('for a URL path', 'HeaderName /top.html', {}, PLAIN, 'httpd.conf:3 /top.html'),
    fires(
      'for a full URL',
      'ReadmeName http://example.org/a.html',
      {},
      PLAIN,
      'httpd.conf:3 http://example.org/a.html',
    ),
    fires(
      'for a name that is nowhere',
      '',
      { 'www/.htaccess': 'HeaderName Top.html', 'www/a/top.htm': '' },
      DEEP,
      'www/.htaccess:1 Top.html',
    ),
    fires(
      'for a denied file',
      `HeaderName /t/a.html\n${dir('/t', 'Require all denied')}`,
      { 'www/t/a.html': '' },
      PLAIN,
      'httpd.conf:3 /t/a.html',
    ),
    quiet('for the customary names', 'HeaderName HEADER.html\nReadmeName README.html'),
    quiet('for a name that one folder has', 'HeaderName top.html', { 'www/a/top.html': '' }),
    quiet('while folders are unseen', 'HeaderName top.html', { 'www/a/': '' }, PLAIN),
    quiet(
      'for a file that MultiViews finds',
      `HeaderName /top\n${dir('', 'Options +MultiViews', 'AddType text/html .html')}`,
      { 'www/top.html': '' },
    ),
    quiet('behind a password', `HeaderName /top.html\n${dir('', LOGIN)}`, { 'www/top.html': '' }),
    quiet('offline', 'HeaderName /top.html', {}, OFFLINE),
  ],
  'insert-not-text': [
    fires('for a file without a type', 'ReadmeName README', { 'www/README': '' }, PLAIN, 'httpd.conf:3 README'),
    quiet('for a forced type', `ReadmeName README\n${section('Files', 'README', 'ForceType text/plain')}`, {
      'www/README': '',
    }),
  ],
  'insert-not-in-subfolders': [
    fires(
      'for a relative path',
      'HeaderName .t/top.html',
      { 'www/.t/top.html': '', 'www/a/': '' },
      PLAIN,
      'httpd.conf:3 .t/top.html',
    ),
    fires(
      'for a name in an .htaccess',
      '',
      { 'www/.htaccess': 'HeaderName top.html', 'www/top.html': '', 'www/a/': '' },
      DEEP,
      'www/.htaccess:1 top.html',
    ),
    quiet('for a customary name', dir('', 'HeaderName HEADER.html'), { 'www/HEADER.html': '', 'www/a/': '' }),
    quiet('if subfolders have their own', dir('', 'HeaderName top.html'), {
      'www/top.html': '',
      'www/a/top.html': '',
      'www/b/': '',
    }),
    quiet('if subfolders are not listed', dir('', 'HeaderName top.html'), {
      'www/top.html': '',
      'www/a/index.html': '',
    }),
  ],
  'icon-missing': [
    fires(
      'for each file',
      'AddIcon (A,/i/a.png) .a\nAddIcon /i/b.png .b\nDefaultIcon /i/c.png',
      { 'www/i/b.png': '' },
      PLAIN,
      'httpd.conf:3 /i/a.png',
      'httpd.conf:5 /i/c.png',
    ),
    fires('once for a missing folder', 'AddIcon /i/a.png .a\nAddIcon /i/b.png .b', {}, PLAIN, 'httpd.conf:3 /i/a.png'),
    fires(
      'for a denied folder',
      `DefaultIcon /i/a.png\n${dir('/i', 'Require all denied')}`,
      { 'www/i/a.png': '' },
      PLAIN,
      'httpd.conf:3 /i/a.png',
    ),
    quiet('through an alias', 'Alias /i/ {root}/icons/\nDefaultIcon /i/a.png?v=2', { 'icons/a.png': '' }),
    quiet('for another server', 'AddIcon //example.org/a.png .a\nDefaultIcon data:,x'),
    quiet('for a redirect', 'Redirect /i http://example.org/i\nDefaultIcon /i/a.png'),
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
  'directory-slash-off': [
    fires('with Indexes', 'DirectorySlash Off', {}, OFFLINE, 'httpd.conf:3 Off'),
    quiet('without Indexes', `DirectorySlash Off\n${dir('', OPTION)}`),
    quiet('when a rule adds the slash', 'DirectorySlash Off\nRewriteEngine On\nRewriteRule [^/]$ %{REQUEST_URI}/ [R]', {
      'www/a/': '',
    }),
  ],
  'charset-missing': [
    fires(
      'for a UTF-8 name',
      'IndexOptions FancyIndexing\nAddDefaultCharset UTF-8',
      { 'www/é.txt': '' },
      PLAIN,
      'httpd.conf:3',
    ),
    quiet('with the advised line', 'IndexOptions FancyIndexing\nIndexOptions +Charset=UTF-8', { 'www/é.txt': '' }),
    quiet('for a hidden name', 'IndexIgnore *.txt', { 'www/é.txt': '' }),
    quiet('behind an index file', '', { 'www/é.txt': '', 'www/index.html': '' }),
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
