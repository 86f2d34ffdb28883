% ZIP needs the MCP.
% status: 3
% stderr: ZIP needs Burroughs' MCP
begin
    array a[0:9];
    zip with a[*]
end.
