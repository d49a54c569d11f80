<div class="bar">
<!--#if var="parent_href"--><a class="parent i-up" href="<!--#echo var='parent_href'-->">Parent</a><!--#endif-->
<!--#if var="sortable"-->
<nav class="order" aria-label="Sort by">
<a href="<!--#echo var='sort_name_href'-->"<!--#if var="sort_column" re="name"--> aria-current="true" class="<!--#echo var='sort_order'-->"<!--#endif-->>Name</a>
<a href="<!--#echo var='sort_size_href'-->"<!--#if var="sort_column" re="size"--> aria-current="true" class="<!--#echo var='sort_order'-->"<!--#endif-->>Size</a>
<a href="<!--#echo var='sort_date_href'-->"<!--#if var="sort_column" re="date"--> aria-current="true" class="<!--#echo var='sort_order'-->"<!--#endif-->>Modified</a>
</nav>
<!--#endif-->
</div>
