<header class="masthead">
<nav aria-label="Breadcrumbs"><h1><!--#for var="breadcrumbs"--><a href="<!--#echo var='href'-->"<!--#if var="iscurrent"
--> aria-current="page"<!--#endif--><!--#if var="counter"-->><!--#echo var="fullname"--></a><span>/</span><!--#else
--> aria-label="Top folder"><svg viewBox="0 0 20 20" aria-hidden="true"><path d="M3.5 9 10 3.2 16.5 9v7.5H12v-5H8v5H3.5z"/></svg></a><span>/</span><!--#endif
--><!--#endfor--></h1></nav>
</header>
<!--#if var="header"--><section class="insert"><!--#echo var="header"--></section><!--#endif-->
<div class="toolbar">
<p class="totals">
<!--#if var="total_folders"--><span><!--#echo var="total_folders" printf="%'d"--> folder<!--#if var="total_folders" re="^1$"--><!--#else-->s<!--#endif--></span><!--#endif-->
<!--#if var="total_files"--><span><!--#echo var="total_files" printf="%'d"--> file<!--#if var="total_files" re="^1$"--><!--#else-->s<!--#endif--></span>
<span title="<!--#echo var="total_size" printf="%'d"--> bytes"><!--#echo var="total_size"--></span><!--#endif-->
</p>
<p class="matches" role="status"></p>
<div class="filter" role="search" hidden>
<input type="search" aria-label="Filter by name" aria-keyshortcuts="/" placeholder="Filter<!--#if var='ispaged'--> this page<!--#endif-->" autocomplete="off" autocapitalize="off" spellcheck="false">
<kbd aria-hidden="true">/</kbd>
</div>
</div>
