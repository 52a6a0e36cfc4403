using System.Text;
using AsyncPipeline;
using Examples.Common;

namespace Examples.Tests;

public sealed class LogFollowerTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<string> _warnings = [];
    private readonly string _log;

    public LogFollowerTests() => _log = _scratch.Write(Lines("a", "b"), "access.log");

    [Fact]
    public void A_half_written_line_waits_for_its_end()
    {
        string line = Lines("café");
        Follow(() => Append(line[..^5]), () => Append(line[^5..])).Should().Equal("a", "b", "café");
        _warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_half_written_line_is_left_for_the_next_run()
    {
        Append(Lines("c")[..^1]);
        LogPosition end = Read(default)[^1].End;
        Append("\n");

        _warnings.Should().ContainSingle().Which.Should().Contain("line 3: it has no line end");
        Clients(Read(end)).Should().Equal("c");
    }

    [Fact]
    public void Every_entry_of_a_long_log_is_a_place_to_go_on_from()
    {
        Append(Lines([.. Enumerable.Range(0, 3000).Select(i => $"é{i}")]).ReplaceLineEndings("\r\n"));
        Entry[] all = Read(default);

        all.Should().HaveCount(3002);
        foreach (int taken in new[] { 1, 2, 1000, 3001, 3002 })
        {
            Clients(Read(all[taken - 1].End)).Should().Equal(Clients(all[taken..]));
        }
    }

    [Theory]
    [InlineData("access.log.1")]
    [InlineData("access.log-20240101")]
    [InlineData("access-2024-01-01.log")]
    public void A_renamed_log_is_read_until_the_server_begins_the_next(string name)
    {
        string old = _scratch.PathOf(name);
        Follow(
            () => File.Move(_log, old),
            () => Append(""),
            () => File.AppendAllText(old, Lines("c")),
            () =>
            {
                File.AppendAllText(old, Lines("d")[..^1]);
                Append(Lines("e"));
            }).Should().Equal("a", "b", "c", "d", "e");
        _warnings.Should().BeEmpty();
    }

    [Fact]
    public void Rotations_between_two_runs_lose_nothing_and_repeat_nothing()
    {
        LogPosition end = Read(default)[^1].End;
        foreach ((int age, string lines) in new[] { (3, Lines("old")), (2, Lines("a", "b", "c")), (1, Lines("d")) })
        {
            File.SetLastWriteTimeUtc(_scratch.Write(lines, $"access.log.{age}"), DateTime.UtcNow.AddDays(-age));
        }

        _scratch.Write(Lines("other"), "access.log.bak");
        File.WriteAllText(_log, Lines("e", "f", "g"));
        Clients(Read(end)).Should().Equal("c", "d", "e", "f", "g");
    }

    [Theory]
    [InlineData(0, "c")]
    [InlineData(0, "c d e")]
    [InlineData(200_000, "c")]
    public void A_truncated_log_is_read_from_its_start_even_if_it_has_grown_again(int nuls, string clients)
    {
        Follow(() => File.WriteAllText(_log, new string('\0', nuls) + Lines(clients.Split(' '))))
            .Should().Equal(["a", "b", .. clients.Split(' ')]);
        _warnings.Should().ContainSingle().Which.Should().Contain("truncated").And.Contain("lines after 2");
    }

    [Fact]
    public void A_torn_line_is_skipped_with_a_warning()
    {
        Follow(() => Append("200 5\n" + Lines("c"))).Should().Equal("a", "b", "c");
        _warnings.Should().ContainSingle().Which.Should().Contain("line 3: it is not an access-log entry");
    }

    [Fact]
    public void Another_kind_of_file_is_refused()
    {
        File.WriteAllText(_log, "time,ip\n");
        FluentActions.Invoking(() => Read(default)).Should().Throw<InputException>().WithMessage("*line 1: it is not an access-log entry*");
    }

    public void Dispose() => _scratch.Dispose();

    internal static string Lines(params string[] clients) =>
        string.Concat(clients.Select(client => $"{client} - - [01/Jan/2024:10:00:03 +0000] \"GET / HTTP/1.1\" 200 5\n"));

    private static string[] Clients(Entry[] entries) => [.. entries.Select(entry => entry.Hit.Client)];

    private void Append(string text) => File.AppendAllText(_log, text);

    private string[] Follow(params Action[] changes) => Clients(Read(default, changes));

    /// <summary>Makes one of the changes each time that the follower reaches the end.</summary>
    private Entry[] Read(LogPosition from, params Action[] changes)
    {
        var left = new Queue<Action>(changes);
        return [.. new LogFollower(_log, Encoding.UTF8, _warnings.Add).Read(from, () =>
        {
            left.TryDequeue(out Action? change);
            change?.Invoke();
            return change is not null;
        })];
    }
}
