<a class="entry <%include kind.inc%>" href="<!--#echo var='href'-->"><!--#echo var="fullname"--></a>
