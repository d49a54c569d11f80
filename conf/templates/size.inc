<!--#if var="size"--><data value="<!--#echo var='bytes'-->" title="<!--#echo var="size" printf="%'d"--> <!--#if var="bytes" re="^1$"
-->byte<!--#else-->bytes<!--#endif-->"><!--#echo var="size"--></data><!--#endif-->
