using Sketch.Linq.Storage;

namespace Sketch.Linq.Tests.Storage;

public class DamagedBytesTests
{
    [Theory]
    [MemberData(nameof(FixtureTests.Files), MemberType = typeof(FixtureTests))]
    public void Every_truncation_and_every_damaged_byte_is_refused(string name, int version)
    {
        byte[] bytes = FixtureTests.Load(name, version);
        for (int i = 0; i < bytes.Length; i++)
        {
            byte[] damaged = [.. bytes];
            damaged[i] ^= (byte)(1 << (i % 8));
            Assert.Throws<InvalidDataException>(() => StoredSketch.Read(damaged));
            Assert.Throws<InvalidDataException>(() => StoredSketch.Read(bytes.AsSpan(0, i)));
            if (i < bytes.Length - sizeof(uint))
            {
                Assert.Throws<InvalidDataException>(() => StoredSketch.Read(Forged.Sealed(bytes.AsSpan(0, i))));
            }
        }

        Refuses(Forged.Sealed([.. bytes[..^4], 0]), "more bytes follow");
    }

    [Fact]
    public void Foreign_and_newer_bytes_are_named()
    {
        byte[] bytes = FixtureTests.Load("distinct-abc");
        Refuses(new RedisHyperLogLog().ToBytes(), "not a stored sketch*RedisHyperLogLog.FromBytes");
        Refuses([.. "SKL"u8, 3, .. bytes[4..]], "version 3*Update");
        Refuses(bytes[..^1], "checksum");
        Refuses(Forged.Sketch((SketchKind)9, []), "kind 9*Update");
    }

    [Fact]
    public void Loading_names_what_was_stored_and_what_was_asked_for()
    {
        byte[] bytes = FixtureTests.Load("distinct-dense");
        Forged.ShouldRefuse(() => F2Sketch<long>.FromBytes(bytes), "Distinct, not F2");
        Forged.ShouldRefuse(() => DistinctSketch<long>.FromBytes(bytes), "seed with fingerprint*the default seed");
        Forged.ShouldRefuse(() => DistinctSketch<Guid>.FromBytes(bytes, new() { Seed = 7 }), "\"integer\"*\"guid\"");
        Forged.ShouldRefuse(() => MorrisCounter.FromBytes(FixtureTests.Load("count-sampled")), "Seed");
    }

    [Fact]
    public void A_claimed_length_allocates_nothing()
    {
        Refuses(Forged.Sketch(SketchKind.Distinct, [13, 1L << 31]), "number of hashes");
        Refuses(Forged.Sketch(SketchKind.Distinct, [26, 1 << 24]), "claim more");
        Refuses(Forged.Sketch(SketchKind.Distinct, [26, 0], 0, 0, 0), "claim more");
        Refuses(Forged.Sketch(SketchKind.Distinct, writer => writer.Bytes([26, 0, .. new byte[99]]), version: 2), "claim more");
        Refuses(Forged.Sketch(SketchKind.Distinct, [31, 0]), "precision");
        Refuses(Forged.Sketch(SketchKind.F2, [1, 1 << 25, 0]), "claim more");
        Refuses(Forged.Sketch(SketchKind.F2, [3, 1 << 25, 1]), "width");
        Refuses(Forged.Sketch(SketchKind.F2, [1_000_001, 8, 1]), "rows");
        Refuses(Forged.Sketch(SketchKind.Set, [1 << 22, 0, 1 << 22]), "claim more");
        Refuses(Forged.Sketch(SketchKind.Set, [1L << 31, 0, 1L << 31]), "capacity");
    }

    [Fact]
    public void States_that_no_stream_gives_are_refused()
    {
        Refuses(Forged.Sketch(SketchKind.Distinct, [4, 3], 5, 5), "repeated or out of order");
        Refuses(Forged.Sketch(SketchKind.Distinct, [4, 34], [.. Enumerable.Range(0, 33).Select(i => (ulong)i)]), "number of hashes");
        Refuses(Dense(0), "registers are empty");
        Refuses(Dense(237u << 24), "no hash gives");
        Refuses(Forged.Sketch(SketchKind.Distinct, writer => writer.Bytes([4, 1]), epsilon: 0.001), "too small for the accuracy");
        Refuses(Forged.Sketch(SketchKind.Distinct, writer => writer.Bytes([4, 1]), epsilon: double.NaN), "epsilon or delta");
        Refuses(Forged.Sketch(SketchKind.Distinct, writer => writer.Bytes([0x84, 0, 1])), "too long");
        Refuses(Forged.Sketch(SketchKind.F2, [2, 8, 1]), "even");
        Refuses(Forged.Sketch(SketchKind.F2, [3, 1, 0, 2, 2, 4]), "same weights");
        Refuses(Forged.Sketch(SketchKind.F2, [1, 2, 0, -2, -2]), "add up");
        Refuses(Forged.Sketch(SketchKind.Count, [100, 5, 2], 0), "gap");
        Refuses(Forged.Sketch(SketchKind.Count, [100, long.MaxValue, 1], 0), "more than a counter can reach");
        Refuses(Forged.Sketch(SketchKind.Set, [32, long.MaxValue - 9, 1], 9), "between 0 and theta");
        Refuses(Forged.Sketch(SketchKind.Set, [32, long.MaxValue, 0]), "theta");
    }

    [Fact]
    public void A_sound_code_under_the_tables_of_another_load_is_refused() => Refuses(Forged.Sketch(SketchKind.Distinct, writer =>
    {
        var model = new RegisterModel(Load: 50, Highest: 9);
        writer.Bytes([4, 0, 50, 9]);
        Rans.Encode(writer, [.. Enumerable.Repeat(9u << 24, 16)], model.OfLargest(), model.OfFlags());
    }, version: 2), "another load");

    [Fact]
    public void Saturated_registers_load_with_a_finite_estimate() =>
        double.IsFinite(StoredSketch.Read(Dense((236u << 24) | 0xFFFFFF)).Estimate.UpperBound).Should().BeTrue();

    private static byte[] Dense(uint register) => Forged.Sketch(SketchKind.Distinct, writer =>
    {
        writer.Bytes([4, 0]);
        RegisterCoder.Write(writer, [.. Enumerable.Repeat(register, 16)]);
    }, version: 2);

    private static void Refuses(byte[] bytes, string cause) => Forged.ShouldRefuse(() => StoredSketch.Read(bytes), cause);
}
