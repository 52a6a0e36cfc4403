using System.Text;
using Sketch.Linq.Interop;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Interop;

public class ThetaTests
{
    // Sketches of the longs from 0 that Apache DataSketches for Java wrote, by the part of their file name that says how many.
    private static readonly (string Name, int Count, double Estimate)[] JavaSketches =
    [
        ("_n0_", 0, 0), ("_n1_", 1, 1), ("_n10_", 10, 10), ("_n100_", 100, 100), ("_n1000_", 1_000, 1_000),
        ("_n10000_", 10_000, 10_013.16), ("_n100000_", 100_000, 97_891.79), ("_n1000000_", 1_000_000, 1_002_714.75),
        ("_estimation_", 8_192, 8_166.25), ("compact_empty_", 0, 0), ("_no_entries_", 0, 0),
    ];

    [RealDataFact]
    public void Every_Java_sketch_loads_and_a_union_with_ours_counts_nothing_twice()
    {
        string[] files = Directory.GetFiles(RealData.PathOf("theta"));
        files.Should().HaveCount(19);
        foreach (string file in files)
        {
            (_, int count, double expected) =
                JavaSketches.Single(sketch => Path.GetFileName(file).Contains(sketch.Name, StringComparison.Ordinal));
            SetSketch<long> theirs = SetSketch<long>.FromTheta(File.ReadAllBytes(file));
            theirs.Estimate.Value.Should().BeApproximately(expected, 0.005, file);
            theirs.Estimate.Holds(count).Should().BeTrue(file);

            SetSketch<long> ours = Streams.Sequential(count, first: 0).ToSetSketch();
            ours.Union(theirs).Estimate.Should().Be(theirs.Estimate, file);
            ours.Intersect(theirs).Estimate.Value.Should().Be(Math.Min(ours.Estimate.Value, theirs.Estimate.Value), file);
        }
    }

    [RealDataFact]
    public void We_write_the_bytes_that_Java_does()
    {
        foreach (int count in (int[])[0, 1, 10, 100, 1_000, 10_000, 100_000, 1_000_000])
        {
            byte[] java = File.ReadAllBytes(RealData.PathOf($"theta/theta_n{count}_java.sk"));
            SetSketch<int> ours = Enumerable.Range(0, count).ToSetSketch();

            // Java leaves the seed hash out of an empty sketch. C++ writes it, and sometimes demands it.
            java = count == 0 ? [.. java[..6], 0xCC, 0x93] : java;

            // Java's sample is smaller, and the union cuts ours to its theta.
            (count <= 1_000 ? ours : ours.Union(SetSketch<int>.FromTheta(java))).ToTheta()
                .SequenceEqual(java).Should().BeTrue("{0} keys", count);
        }

        byte[] sampledNothing = File.ReadAllBytes(RealData.PathOf("theta/theta_non_empty_no_entries_java.sk"));
        SetSketch<int>.FromTheta(sampledNothing).ToTheta().Should().Equal(sampledNothing);
    }

    [Theory]
    [InlineData("", 0UL)]
    [InlineData("hello", 0xCBD8A7B341BD9B02)]
    [InlineData("hello, world", 0x342FAC623A5EBC8EUL)]
    [InlineData("The quick brown fox jumps over the lazy dog", 0xE34BBC7BBC071B6C)]
    public void Murmur3_has_its_published_values(string text, ulong expected) =>
        Murmur3.Hash(Encoding.UTF8.GetBytes(text), 0).Should().Be(expected);

    [Fact]
    public void Keys_are_hashed_as_the_bytes_that_DataSketches_hashes()
    {
        Entry("né").Should().Be(Hash("né"u8));
        Entry(-5).Should().Be(Hash(BitConverter.GetBytes(-5L)));
        Entry<short?>(-5).Should().Be(Hash(BitConverter.GetBytes(-5L)));
        Entry(1.5f).Should().Be(Hash(BitConverter.GetBytes(1.5)));
        Entry(-0.0).Should().Be(Hash(new byte[8]));
        Entry(double.NaN).Should().Be(Hash(BitConverter.GetBytes(0x7FF8000000000000)));

        static ulong Entry<T>(T key) => BitConverter.ToUInt64(new[] { key }.ToSetSketch().ToTheta(), 8);
        static ulong Hash(ReadOnlySpan<byte> bytes) => Murmur3.Hash(bytes, 9001) >> 1;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(500)]
    public void Every_version_loads_and_every_truncation_is_refused(int count)
    {
        byte[] third = Streams.Sequential(count).ToSetSketch(0.5).ToTheta();
        foreach (byte[] bytes in ThetaVersions.Of(third))
        {
            SetSketch<long>.FromTheta(bytes).ToTheta().Should().Equal(third);
            for (int length = 0; length < bytes.Length; length++)
            {
                Assert.Throws<InvalidDataException>(() => SetSketch<long>.FromTheta(bytes.AsSpan(0, length)));
            }
        }
    }

    [Fact]
    public void A_sketch_larger_than_our_default_loads_whole() =>
        SetSketch<int>.FromTheta(Enumerable.Range(0, 100_000).ToSetSketch(0.005).ToTheta()).Estimate.Should().Be(Estimate.Exact(100_000));

    [Fact]
    public void The_default_seed_is_9001_and_others_must_be_given()
    {
        "ab".ToSetSketch().ToTheta()[6..8].Should().Equal(0xCC, 0x93);
        "ab".ToSetSketch().Union("bc".ToSetSketch(options: new() { Seed = 9001 })).Estimate.Should().Be(Estimate.Exact(3));

        byte[] seeded = "ab".ToSetSketch(options: new() { Seed = 7 }).ToTheta();
        SetSketch<char>.FromTheta(seeded, new() { Seed = 7 }).Estimate.Should().Be(Estimate.Exact(2));
        Forged.ShouldRefuse(() => SetSketch<char>.FromTheta(seeded), "seed hash*93cc*Seed");

        ulong illegal = (ulong)Enumerable.Range(1, int.MaxValue).First(seed => (ushort)Murmur3.Hash((ulong)seed, 0) == 0);
        new SetSketch<int>(options: new() { Seed = illegal }).Invoking(s => s.ToTheta()).Should().Throw<NotSupportedException>();
    }

    [Fact]
    public void Bad_bytes_are_refused_with_their_cause()
    {
        byte[] good = "ab".ToSetSketch().ToTheta();
        Refuses([2, 3, 7, .. good[3..]], "family is 7");
        Refuses([2, 5, .. good[2..]], "version 5");
        Refuses([.. good[..8], 0, 0, 0, 0x80, .. good[12..]], "claim more");
        Refuses([1, 4, 3, 1, 4, .. good[5..8], 0, 0, 0, 0x80], "claim more");
        Refuses([1, 4, 3, 0, 4, .. good[5..8], 0, 0, 0x40, 0], "widths");
        Refuses([.. good[..24], .. good[16..24]], "repeated");
        Refuses([.. good[..^1], 0x80], "between 0 and theta");
        Refuses([.. good[..5], 0x1E, .. good[6..]], "marked as empty");

        static void Refuses(byte[] bytes, string cause) => Forged.ShouldRefuse(() => SetSketch<char>.FromTheta(bytes), cause);
    }
}
