<!--#if var="ispaged"-->
<nav class="pages" aria-label="Pages">
<!--#if var="previous_href"--><a rel="prev" href="<!--#echo var='previous_href'-->">Previous</a><!--#endif-->
<!--#for var="pages"--><a href="<!--#echo var='href'-->"<!--#if var="iscurrent"--> aria-current="page"<!--#endif-->><!--#echo var="fullname"--></a>
<!--#endfor-->
<!--#if var="next_href"--><a rel="next" href="<!--#echo var='next_href'-->">Next</a><!--#endif-->
</nav>
<!--#endif-->
<script type="module">
<%include filter.js%>
</script>
<!--#if var="readme"--><section class="insert readme"><!--#echo var="readme"--></section><!--#endif-->
<!--#if var="signature"--><footer class="signature"><!--#echo var="signature"--></footer><!--#endif-->
