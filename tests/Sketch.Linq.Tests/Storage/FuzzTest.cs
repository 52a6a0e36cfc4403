using System.Globalization;
using Xunit.Abstractions;

namespace Sketch.Linq.Tests.Storage;

/// <summary>
/// Mutated bytes are refused with <see cref="InvalidDataException"/>, or load as something that works. For a longer run, set
/// SKETCH_FUZZ_CASES to the cases for each parser, and SKETCH_FUZZ_SEED to try other ones.
/// </summary>
public abstract class FuzzTest(ITestOutputHelper output)
{
    private static readonly byte[] EdgeBytes = [0, 1, 2, 3, 4, 0x1F, 0x3F, 0x40, 0x7F, 0x80, 0xFE, 0xFF];

    /// <param name="corpus">Valid inputs.</param>
    /// <param name="parse">Parses, and returns the checks of what it loaded.</param>
    /// <param name="head">How many bytes at the start hold most of the structure.</param>
    /// <param name="usualCases">How many mutants to try, unless the environment says otherwise.</param>
    protected void Fuzz(byte[][] corpus, Func<byte[], Action> parse, int head = 48, int usualCases = 5_000)
    {
        (int cases, int loaded) = (Setting("SKETCH_FUZZ_CASES", usualCases), 0);
        var random = new Random(Setting("SKETCH_FUZZ_SEED", 1));
        List<byte[]> pool = [.. corpus];
        for (int i = 0; i < cases; i++)
        {
            // Mutants that load are mutated further, which reaches states far from the corpus.
            byte[] bytes = Mutate(pool[random.Next(random.Next(2) == 0 ? corpus.Length : pool.Count)], random, head);
            Action? check = null;
            Exception? error = Record.Exception(() => (check = parse(bytes))());
            if (error is not null && (check is not null || error is not InvalidDataException))
            {
                Assert.Fail($"Case {i}, {Convert.ToHexString(bytes)}: {error}");
            }

            if (check is not null && ++loaded < 20_000)
            {
                pool.Add(bytes);
            }
        }

        output.WriteLine($"{loaded} of {cases} mutants loaded");
        loaded.Should().BeInRange(cases / 50, cases - (cases / 50), "both outcomes should be well tried");
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    internal static byte[] Mutate(byte[] bytes, Random random, int head)
    {
        int at = random.Next((random.Next(4) == 0 ? bytes.Length : Math.Min(bytes.Length, head)) + 1);
        int end = Math.Min(bytes.Length, at + 1 + random.Next(random.Next(12)));
        byte edge = EdgeBytes[random.Next(EdgeBytes.Length)];
        byte[] noise = new byte[end - at];
        random.NextBytes(noise);
        return random.Next(7) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..at], .. Enumerable.Repeat(edge, 1 + random.Next(9)), .. bytes[at..]],
            3 => [.. bytes[..at], .. noise, .. bytes[end..]],
            4 => [.. bytes[..at], .. Enumerable.Repeat(edge, end - at), .. bytes[end..]],
            5 => [.. bytes[..at], .. bytes[at..end].Select(b => (byte)(b + random.Next(-1, 2))), .. bytes[end..]],
            _ => [.. bytes[..at], .. bytes[at..end].Select(b => (byte)(b ^ (1 << random.Next(8)))), .. bytes[end..]],
        };
    }
}
