import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { each, echo, render, templateSite } from './support.js';

const sharp = await import('sharp').then(
  (module) => module.default,
  () => undefined,
);
const withSharp = sharp ? test : test.skip;
const blank = (width, height) => sharp({ create: { width, height, channels: 3, background: 'teal' } });

test('a file that only looks like media has no data, and is its own thumbnail', async () => {
  const site = await templateSite(each('files', `[${echo('imagewidth')}${echo('id3title')}]${echo('thumbnail')}`), {
    'a.mp3': 'ID3\x03',
    'b.png': '<svg/>',
  });
  assert.match(await site.page(), /^\[\]\[\]b\.png(\?thumbnail=320x320)?$/);
  assert.is(await site.page('/b.png?thumbnail=320x320'), '<svg/>');
});

withSharp('an image has its size, depth and EXIF times', async () => {
  const exif = { IFD0: { DateTime: '2011:03:04 05:06:07' }, IFD2: { DateTimeOriginal: '2010:01:02 03:04:05' } };
  const files = {
    'a.jpg': await blank(30, 20).withExif(exif).jpeg().toBuffer(),
    'b.png': await blank(4, 5).png().toBuffer(),
  };
  const names = ['ImageType', 'ImageWidth', 'ImageHeight', 'ImageDepth', 'ImageDateTime'];
  const body = `${names.map((name) => echo(name)).join()},${echo('ImageEXIFDateTime', 'strftime="%Y %X"')};`;
  assert.is(await render(each('files', body), files), 'JPEG,30,20,24,2011-03-04 05:06,2010 03:04:05;PNG,4,5,24,,;');
});

withSharp('a thumbnail has a size that the template names, and the access rules of its image', async () => {
  const image = await blank(800, 400).png().toBuffer();
  const conf = '<Files no.png>\nRequire all denied\n</Files>';
  const site = await templateSite(each('files', '<%picture [100x100]%>'), { 'a.png': image, 'no.png': image }, conf);
  assert.is(await site.page(), '<img src="a.png?thumbnail=100x100">');

  const { body, headers } = await site.get('/a.png?thumbnail=100x100');
  const { width, height } = await sharp(body).metadata();
  assert.equal([width, height, ...headers['content-type']], [100, 50, 'image/webp']);
  const again = await site.get('/a.png?thumbnail=100x100', {
    headers: { 'If-Modified-Since': headers['last-modified'][0] },
  });
  assert.is(again.status, 304);
  assert.ok((await site.get('/a.png?thumbnail=99x99')).body.equals(image));
  assert.is((await site.get('/no.png?thumbnail=100x100')).status, 403);
});

test.run();
