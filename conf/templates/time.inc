<time datetime="<!--#echo var='isotime'-->"><!--#echo var="time"--></time>
