using System.Globalization;
using Sketch.Linq.Storage;
using Sketch.Linq.Tests.Interop;
using Xunit.Abstractions;

namespace Sketch.Linq.Tests.Storage;

/// <summary>
/// Mutated bytes are refused with <see cref="InvalidDataException"/>, or load as a sketch that works. For a longer run, set
/// SKETCH_FUZZ_CASES to the cases for each parser, and SKETCH_FUZZ_SEED to try other ones.
/// </summary>
public class FuzzTests(ITestOutputHelper output)
{
    private static readonly byte[] EdgeBytes = [0, 1, 2, 3, 4, 0x1F, 0x3F, 0x40, 0x7F, 0x80, 0xFE, 0xFF];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_stored_format_with_valid_checksums(int version) =>
        Fuzz([.. FixtureTests.All().Where(f => f.Version == version).Select(f => FixtureTests.Load(f.Name, version)[..^4])], content =>
        {
            byte[] bytes = Forged.Sealed(content);
            StoredSketch sketch = StoredSketch.Read(bytes);
            return () =>
            {
                Assert.True(bytes[3] == 1 || sketch.ToBytes().AsSpan().SequenceEqual(bytes), "A state has one stored form.");
                ShouldBeSound(sketch.Estimate);
                if (Record.Exception(() => sketch.Merge(StoredSketch.Read(bytes))) is { } error)
                {
                    Assert.IsType<OverflowException>(error);
                }

                ShouldBeSound(StoredSketch.Read(sketch.ToBytes()).Estimate);
            };
        });

    [Fact]
    public void The_Theta_format() =>
        Fuzz([.. ((int[])[0, 1, 5, 200])
            .SelectMany(count => ThetaVersions.Of(Streams.Sequential(count).ToSetSketch(0.5).ToTheta()))], bytes =>
        {
            SetSketch<long> sketch = SetSketch<long>.FromTheta(bytes);
            return () =>
            {
                ShouldBeSound(sketch.Estimate);
                ShouldBeSound(sketch.Jaccard(sketch));
                Assert.Equal(sketch.Estimate, SetSketch<long>.FromTheta(SetSketch<long>.FromBytes(sketch.ToBytes()).ToTheta()).Estimate);
            };
        });

    [Fact]
    public void The_Redis_format() => FuzzHll(
        [.. ((int[])[0, 1, 10, 300, 50_000]).Select(count => Streams.Sequential(count).ToRedisHyperLogLog().ToBytes())],
        bytes => RedisHyperLogLog.FromBytes(bytes));

    [Fact]
    public void The_DataSketches_HLL_format() => FuzzHll(DataSketchesHllTests.Samples, bytes => DataSketchesHll.FromBytes(bytes));

    [Fact]
    public void The_PostgreSQL_format() => FuzzHll(
        [
            .. from options in new PostgresHllOptions[] { new(), new() { Log2m = 4, RegisterWidth = 2 }, new() { Log2m = 6, RegisterWidth = 7 } }
               from count in new[] { 0, 3, 10, 200, 5_000 }
               select Streams.Sequential(count).ToPostgresHll(options).ToBytes(),
        ],
        bytes => PostgresHll.FromBytes(bytes));

    private static void ShouldBeSound(Estimate e) =>
        Assert.True(0 <= e.LowerBound && e.LowerBound <= e.Value && e.Value <= e.UpperBound && double.IsFinite(e.Value),
            "The bounds are in order.");

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        // Most of the structure is near the start.
        int at = random.Next((random.Next(4) == 0 ? bytes.Length : Math.Min(bytes.Length, 48)) + 1);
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

    private void FuzzHll<TSketch>(byte[][] corpus, Func<byte[], TSketch> load)
        where TSketch : class, IMergeableSketch<TSketch> => Fuzz(corpus, bytes =>
    {
        TSketch sketch = load(bytes);
        return () =>
        {
            ShouldBeSound(sketch.Estimate);
            TSketch again = load(sketch.ToBytes());
            Assert.Equal(sketch.Estimate, again.Estimate);
            again.Merge(sketch);
            Assert.True(again.ToBytes().AsSpan().SequenceEqual(sketch.ToBytes()), "A union with a copy changes nothing.");
        };
    });

    /// <param name="corpus">Valid inputs.</param>
    /// <param name="parse">Parses, and returns the checks of what it loaded.</param>
    private void Fuzz(byte[][] corpus, Func<byte[], Action> parse)
    {
        (int cases, int loaded) = (Setting("SKETCH_FUZZ_CASES", 5_000), 0);
        var random = new Random(Setting("SKETCH_FUZZ_SEED", 1));
        List<byte[]> pool = [.. corpus];
        for (int i = 0; i < cases; i++)
        {
            // Mutants that load are mutated further, which reaches states far from the corpus.
            byte[] bytes = Mutate(pool[random.Next(random.Next(2) == 0 ? corpus.Length : pool.Count)], random);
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
}
