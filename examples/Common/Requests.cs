using Examples.Common.Tables;

namespace Examples.Common;

/// <summary>One request to a web server.</summary>
public sealed record Hit(string Client, DateTimeOffset Time, string Path);

/// <summary>Reads requests from any table or log. A column that isn't named is found by its usual names.</summary>
public sealed record Requests(string? Client = null, string? Time = null, string? Page = null)
{
    private static readonly string[] Clients = ["ip", "c-ip", "client.ip", "client_ip", "clientip", "remote_addr", "client"];
    private static readonly string[] Times = ["time", "timestamp", "@timestamp", "time_iso8601", "time_local", "datetime", "date"];
    private static readonly string[] Pages = ["path", "cs-uri-stem", "url.path", "uri", "request_uri", "url", "page"];

    public IEnumerable<Hit> Read(string path, string? encodingName, Timestamps timestamps) => Table.Read(
            path,
            encodingName,
            new Column("--column", Client is null ? Clients : [Client]),
            new Column("--time", Time is null ? Times : [Time]) { IsTime = true },
            new Column("--page", Page is null ? Pages : [Page]) { IsOptional = Page is null })
        .WithKey()
        .Select(row => new Hit(row.Values[0], timestamps.Parse(row.Values[1], row.Line), row.Values[2]));
}
