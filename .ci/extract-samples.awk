# Writes each C# block of the given Markdown files to the folder `out`, as the body of a method.
# A block may begin with usings and end with type declarations. It can use hits, stream, live, ct and args.

BEGIN {
  print "public record Hit(string Ip, string Path, DateTimeOffset Time, long UserId, bool Failed, long Bytes);" > (out "/Hit.cs")
}

/^```csharp$/ {
  file = out "/Sample" ++samples ".cs"
  part = "usings"
  # Several samples may name the same usings, and none has to use what it declares or await anything.
  print "#pragma warning disable CS0105, CS0219, CS1998, CS8321" > file
  print "using System.Reactive.Linq; using System.Text.Json; using Sketch.Linq; using Sketch.Reactive;" > file
  next
}

file && /^```/ {
  if (part == "body") print "} }" > file
  close(file)
  file = ""
}

file {
  if (part == "usings" && !/^(using [A-Za-z0-9.]+;.*)?$/) {
    part = "body"
    print "namespace Sample" samples "; static class Code { static async Task Run(" > file
    print "IEnumerable<Hit> hits, IAsyncEnumerable<Hit> stream, IObservable<Hit> live, CancellationToken ct, string[] args) {" > file
  }
  if (part == "body" && /^((public|internal|sealed|static|readonly|partial) )*(class|record|struct|interface|enum) /) {
    part = "types"
    print "} }" > file
  }
  print "#line " FNR " \"" FILENAME "\"" > file
  print > file
}
