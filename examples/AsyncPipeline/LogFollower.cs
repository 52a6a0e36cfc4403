using System.Text;
using System.Text.RegularExpressions;
using Examples.Common;

namespace AsyncPipeline;

/// <summary>Reads an access log from a known place, through truncation and rotation. It takes only lines that are complete.</summary>
public sealed class LogFollower(string path, Encoding encoding, Action<string> warn)
{
    private const int ChunkLength = 1 << 16;

    /// <param name="at">Where to start.</param>
    /// <param name="waitForMore">Called at the end of the log. It returns whether to look again.</param>
    public IEnumerable<Entry> Read(LogPosition at, Func<bool> waitForMore)
    {
        (string file, bool started) = (path, at.Offset > 0);
        while (true)
        {
            // Asked before the read: a server that has begun the next file has finished this one.
            string? next = file == path ? null : FileAfter(file);
            if (at.ReadOn(file, ChunkLength) is not byte[] bytes)
            {
                (file, at) = Relocate(at);
                continue;
            }

            int start = at.Tail.Length;
            bool full = bytes.Length - start == ChunkLength;
            int last = Math.Max(start, Array.LastIndexOf(bytes, (byte)'\n') + 1);

            // A last line without its end is still being written, unless the file is finished or the line fills the chunk.
            int stop = last == start && (full || next is not null) ? bytes.Length : last;
            for (int from = start, end; from < stop; from = end)
            {
                end = Array.IndexOf(bytes, (byte)'\n', from) is >= 0 and int lineEnd ? lineEnd + 1 : stop;
                at = at.After(bytes, from, end);

                // A server that goes on writing at its old offset in a truncated file leaves NULs before it.
                var line = new Line(encoding.GetString(bytes, from, end - from).TrimStart('\uFEFF', '\0'), file, at.Lines);
                if (AccessLog.Parse(line.Text) is Hit hit)
                {
                    started = true;
                    yield return new Entry(hit, at);
                }
                else if (!string.IsNullOrWhiteSpace(line.Text))
                {
                    // Stopping at a torn line would stop every later run there too. A bad first line means the wrong kind of file.
                    warn(started
                        ? line.Fault("it is not an access-log entry, and is skipped.").Message
                        : throw line.Fault($"{AccessLog.NoEntry}. Only an uncompressed access log can be followed or resumed."));
                }
            }

            if (stop == start && next is not null)
            {
                (file, at) = (next, default);
            }
            else if (stop == start && !waitForMore())
            {
                if (bytes.Length > start)
                {
                    warn($"{file}, line {at.Lines + 1}: it has no line end yet, so it is left for the next run.");
                }

                yield break;
            }
        }
    }

    private (string File, LogPosition At) Relocate(LogPosition at)
    {
        if (Rotated().LastOrDefault(old => at.ReadOn(old.FullName, 0) is not null) is FileInfo found)
        {
            return (found.FullName, at);
        }

        warn($"{path} was truncated or replaced, and no uncompressed copy is beside it. Any lines after {at.Lines:N0} are lost.");
        return (path, default);
    }

    private string? FileAfter(string file)
    {
        FileInfo? newer = Rotated().SkipWhile(old => old.FullName != file).Skip(1).FirstOrDefault();
        return newer?.FullName ?? (new FileInfo(path) is { Exists: true, Length: > 0 } ? path : null);
    }

    /// <summary>Files such as access.log.1, access.log-20260302 and access-2026-03-02.log, the oldest first.</summary>
    private IEnumerable<FileInfo> Rotated()
    {
        const string Suffix = "[-._][0-9][-._0-9]*";
        (string stem, string extension) = (Regex.Escape(Path.GetFileNameWithoutExtension(path)), Regex.Escape(Path.GetExtension(path)));
        return TextInput.Guard(path, () => new FileInfo(path).Directory!.GetFiles())
            .Where(file => Regex.IsMatch(file.Name, $"^{stem}({extension}{Suffix}|{Suffix}{extension})$"))
            .OrderBy(file => file.LastWriteTimeUtc);
    }
}
