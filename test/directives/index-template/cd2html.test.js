import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { each, gif, id3v1, mpegFrames, render, templateSite, zip } from './support.js';

const values = (body) => `<%---VALUES---%>${body}`;
const TREE = { 'a.txt': Buffer.alloc(2048), 'net/ftp/f': 'f', 'tools/saw.zip': Buffer.alloc(229_376), 'tools/x<': '' };

test('sections frame the entries of the listed folder', async () => {
  const template = `<%---HEAD---%><%TITLE%>|<%---HeadLines---%>(<%dirname%>:${values('<%Name%>,')}<%---FOOTLINES---%>)<%---FOOTER---%>|end`;
  assert.is(await (await templateSite(template, TREE)).page('/tools/'), 'Index of /tools/|(tools:saw.zip,x&lt;,)|end');
});

test('an index brings in the subfolders, and leads to their anchors', async () => {
  const sections = '<%---HEADLINES---%>\n<%anchor%><%path%> <%dirsize%> <%filecount%>+<%dircount%>=<%itemscount%>';
  assert.equal((await render(`<%index%>${sections}`, TREE)).split('\n'), [
    '<a href="#1">net</a> <a href="#2">ftp</a> <a href="#3">tools</a>',
    '<a name="4">/ 226KB 1+2=3',
    '<a name="1">/net/ 1 bytes 0+1=1',
    '<a name="2">/net/ftp/ 1 bytes 1+0=1',
    '<a name="3">/tools/ 224KB 2+0=2',
  ]);
  assert.is(
    await render(`<%indexbr%>|<%indexli%>|${each('folders', '<%anchor%>')}`, { 'a/': '' }),
    '<a href="#1">a</a><BR>|<a href="#1">a</a><LI>|<a name="1">',
  );
});

test('totals cover the tree', async () => {
  const files = { ...TREE, big: Buffer.alloc(3_000_000) };
  assert.is(await render('<%filecountabs%>+<%dircountabs%>=<%itemscountabs%> <%totalsize%>', files), '5+3=8 3MB');
});

test('an entry has its date, size, links and download times', async () => {
  const body = '<%date%> <%size%> <%path%> <%link%> <a href="<%filepath%>" target="_top"><%name%></a>';
  const times = ['14.4k', '28.8k', '56k', '64k', '2m'].map((speed) => `<%dltime${speed}%>`).join(' ');
  const site = await templateSite(values(`${body} ${times}`), { 'tools/a b.zip': Buffer.alloc(238_000) });
  site.setTime('tools/a b.zip', new Date(1984, 7, 31));
  assert.is(
    await site.page('/tools/'),
    '31-08-1984 232KB /tools/ <a href="a%20b.zip">a b.zip</a> <a href="a%20b.zip" target="_top">a b.zip</a> 2:16 1:08 0:34 0:30 0:01',
  );
});

test('links lead to the files of a folder, and up', async () => {
  const site = await templateSite(`<%root%> <%linkparent [up]%> <%parentpath%> ${values('<%links%>')}`, {
    'a/b/1': '',
    'a/b/2': '',
  });
  assert.is(await site.page('/a/'), 'a <a href="../">[up]</a> ../ <a href="b/1">1</a>, <a href="b/2">2</a>');
  assert.is(await site.page('/'), '/   ');
});

test('text can depend on the kind of entry and on its row', async () => {
  const row = '<tr bgcolor="<%oddeven odd="#ffddaa" even="#f0f0f0"%>"><%is_dir &lt;DIR&gt;%><%is_file plain%>';
  assert.is(
    await render(values(row), { a: '', 'b/': '' }),
    '<tr bgcolor="#ffddaa">plain<tr bgcolor="#f0f0f0">&lt;DIR&gt;',
  );
});

test('repeat makes rows of five', async () => {
  const files = Object.fromEntries([...'abcdefg'].map((name) => [name, '']));
  assert.is(await render(values('<TR><%REPEAT=5%><%name%><%endrepeat%></TR>'), files), '<TR>abcde</TR><TR>fg</TR>');
});

test('descriptions come from the operator, file_id.diz, info.txt, an archive and descript.ion', async () => {
  const files = {
    'a/FILE_ID.DIZ': 'Saw 2.0\r\n<sharp>\r\n\x1a',
    'a/info.txt': 'not this',
    'b/info.txt': 'Drill',
    'c.zip': zip('File_Id.diz', 'Packed\r\nwell'),
    'd d': '',
    'descript.ion': '"D D" Fish & chips\x04\xc2data\r\n',
    'e/file_id.diz': 'not this',
    'f.zip': 'no archive',
  };
  const conf = 'IndexIgnore descript.ion\nAddDescription "<i>Own</i>" e';
  assert.equal((await render(values('<%description%>|<%onliner%>\n'), files, conf)).split('\n'), [
    'Saw 2.0<BR>&lt;sharp&gt;|Saw 2.0',
    'Drill|Drill',
    'Packed<BR>well|Packed',
    'Fish &amp; chips|Fish &amp; chips',
    '<i>Own</i>|<i>Own</i>',
    '&nbsp;|&nbsp;',
    '',
  ]);
});

test('a picture has its data, and any other file its icon', async () => {
  const files = { 'cat.gif': gif(640, 480), 'descript.ion': 'cat.gif our cat' };
  const data = '<%picxres%>x<%picyres%>x<%picdepth%> <%pictype%> file (<%piccomment%>) <%dpiclink%>';
  assert.is(
    await render(values(data), files, 'IndexIgnore *.ion'),
    '640x480x256 Gif file (our cat) <img src="cat.gif">',
  );
  assert.is(
    await render(
      values('<%picture%> <%picturelink [300x400]%> <%picturepath%><%dpiclink%>'),
      { a: '' },
      'DefaultIcon /i.gif',
    ),
    '<img src="/i.gif"> <a href="a"><img src="/i.gif" border="0"></a> /i.gif',
  );
});

test('an MP3 file has its tags and its stream', async () => {
  const tag = id3v1({ title: 'Tide', artist: 'The Gulls', album: 'Pier', year: '1992', comment: 'Live', genre: 17 });
  const tags = '<%mp3title%>/<%mp3artist%>/<%mp3album%>/<%mp3year%>/<%mp3comment%>/<%mp3genre%>';
  const stream =
    '<%mp3bitrate%>bps MPEG <%mp3version%> Layer <%mp3layer%> <%mp3mode%>, <%mp3samplerate%> Hz, ' +
    'Original: <%mp3original%>, Copyright: <%mp3copyright%>, <%mp3durationmin%>:<%mp3durationsec%>';
  assert.is(
    await render(values(`${tags} ${stream}`), { 'tide.mp3': Buffer.concat([mpegFrames(65), tag]) }),
    'Tide/The Gulls/Pier/1992/Live/Rock 128bps MPEG 1.0 Layer II Stereo, 44100 Hz, Original: yes, Copyright: no, 1:05',
  );
});

test('a served listing is one page, and knows the time', async () => {
  const page = await render('<%thispage%>/<%pages%><%prevnextlist%><%prevnextsimple%> <%ldate%> <%ltime%> <%author%>');
  assert.match(page, /^1\/1 \d\d-\d\d-\d{4} \d\d:\d\d htindex$/);
});

test('an included file is a template too', async () => {
  const files = { 'parts/a.html': 'a<%include b.html%>', 'parts/b.html': '<%title%>' };
  assert.is(
    await render('<%INCLUDE www/parts/a.html%> <%include {root}/www/parts/b.html%>', files),
    'aIndex of / Index of /',
  );
});

test.run();
