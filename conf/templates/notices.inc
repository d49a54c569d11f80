<!--#if var="local_files"--><!--#else--><!--#if var="local_folders"--><!--#else
--><p class="notice i-folder">This folder is empty.</p><!--#endif--><!--#endif-->
<p class="notice unmatched i-file" hidden>No name matches the filter.</p>
