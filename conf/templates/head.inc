<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Index of <!--#echo var="path"--></title>
<style>
<%include page.css%>
<%include icons.css%>
</style>
<!--#echo var="head_insert"-->
