<a class="parent i-up" href="<!--#echo var='parent_href'-->">Parent folder</a>
