using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Examples.Tests;

public sealed class RestartTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Log => _scratch.PathOf("access.log");

    private string State => _scratch.PathOf("state");

    [Fact]
    public async Task Killed_again_and_again_it_gives_the_totals_of_one_pass()
    {
        const int Kills = 4, Piece = 20_011;
        var random = new Random(1);
        string whole = "", pending = "";
        File.WriteAllText(Log, "");
        for (int kill = 0; kill < Kills; kill++)
        {
            string before = Saved();
            using Process run = Example.Start("AsyncPipeline", Log, "--follow", "--state", State, "--save-ms", "1");
            try
            {
                // The log grows in pieces that end within a line, until this run has saved some of it.
                for (var waited = Stopwatch.StartNew(); Saved() == before; await Task.Delay(20))
                {
                    (run.HasExited || waited.Elapsed > TimeSpan.FromMinutes(1)).Should().BeFalse("it should run and save");
                    pending += LogFollowerTests.Lines([.. Enumerable.Range(0, 400).Select(_ => $"c{random.Next(1_000_000)}")]);
                    Grow(Piece);
                }

                Grow(pending.Length - 7);
            }
            finally
            {
                run.Kill();
                await run.WaitForExitAsync();
            }

            if (kill == 1)
            {
                Grow(pending.Length);
                File.Move(Log, $"{Log}.1");
            }
        }

        Grow(pending.Length);
        Example resumed = await Run(Log, "--state", State);
        Example onePass = await Run(_scratch.Write(whole, "whole"), "--state", _scratch.PathOf("fresh"));

        resumed.Output.Should().Contain("going on after line");
        Totals(resumed).Should().Be(Totals(onePass)).And.EndWith(FormattableString.Invariant($"requests: {whole.Count('\n'):N0}"));

        void Grow(int length)
        {
            File.AppendAllText(Log, pending[..length]);
            (whole, pending) = (whole + pending[..length], pending[length..]);
        }
    }

    [Fact]
    public async Task It_goes_on_from_its_state_and_does_not_read_the_log_again()
    {
        string filler = LogFollowerTests.Lines([.. Enumerable.Repeat("c", 10)]);
        File.WriteAllText(Log, LogFollowerTests.Lines("a", "b") + filler);
        await Run(Log, "--state", State);
        Totals(await Run(Log, "--state", State)).Should().Be("3 (exact), requests: 12");

        File.WriteAllText(Log, LogFollowerTests.Lines("c", "c") + filler + LogFollowerTests.Lines("d"));
        Totals(await Run(Log, "--state", State)).Should().Be("4 (exact), requests: 13");
    }

    [Fact]
    public async Task A_state_that_does_not_fit_is_refused_and_left_alone()
    {
        File.WriteAllText(Log, LogFollowerTests.Lines("a"));
        await Run(Log, "--state", State);
        (await Run(_scratch.Write(""), "--state", State)).ShouldFailWith("it belongs to");
        using (File.Open($"{State}.lock", FileMode.Open, FileAccess.Write, FileShare.None))
        {
            (await Run(Log, "--state", State)).ShouldFailWith("another process");
        }

        string damaged = Saved().Replace("\"Lines\":1", "\"Lines\":2");
        File.WriteAllText(State, damaged);
        (await Run(Log, "--state", State)).ShouldFailWith("it is damaged");
        Saved().Should().Be(damaged);
    }

    [Fact]
    public async Task Standard_input_cannot_be_resumed() => (await Run("-", "--state", State)).ShouldFailWith("a log that is a file");

    public void Dispose() => _scratch.Dispose();

    private static Task<Example> Run(params string[] args) => Example.RunAsync("AsyncPipeline", [], args);

    private static string Totals(Example run) => Regex.Match(run.Output, "so far: (.*)\nThe input ended").Groups[1].Value;

    private string Saved()
    {
        if (!File.Exists(State))
        {
            return "";
        }

        using var reader = new StreamReader(File.Open(State, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadToEnd();
    }
}
