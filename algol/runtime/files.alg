% Files, as READ and WRITE see them: a record at a time.
%
% A file is opened by its first use. Each has a row of its own that holds one record, from word 0.
%
% read_record(file, control, address)
%     Reads a record, and gives io_done, io_end or io_parity. The record is then in
%     row(record_row(file)). A short one is filled out with blanks.
% begin_record(file)
%     Gives the number of the row in which to build a record to be written. It is all blanks.
% write_record(file, words, control, address)
%     Writes the first `words` of that row, and gives io_done, io_end or io_parity. With no words,
%     a printer only moves its paper, and other files get a blank record.
% record_row(file), record_words(file)
%     That row and the length of the file's records, after read_record or begin_record.
% file_text(file)
%     The detail by which a fault names the file.
%
% `control` is one of record_next, record_stay, record_double, record_page, record_at and
% record_stop, to which a read may add record_back. They are described in lower/files.h. `address`
% counts only with record_at. A control that means nothing to the file's medium is record_next.
