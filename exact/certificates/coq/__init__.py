"""A theorem's certificate, as a file that Coq checks. Nothing is searched for again.

No step here is trusted. The file states the model and the theorem, proves a small checker sound
(signs.v and ranges.v), and has Coq run that checker on the certificate's cases.
"""
