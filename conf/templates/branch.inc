<ul class="batch" style="--shown: min(100, <!--#echo var='local_folders'--> + <!--#echo var='local_files'-->)">
