namespace Sketch.Linq.Tests.Kept;

public class ReaderRaceTests
{
    [Fact]
    public void Two_first_readers_lose_none_of_the_keys_that_were_waiting()
    {
        DistinctSketch<long>[] sketches = [.. Enumerable.Range(0, 3000).Select(_ => new DistinctSketch<long>())];
        foreach (long key in Streams.Sequential(500))
        {
            Array.ForEach(sketches, sketch => sketch.Add(key));
        }

        using var together = new Barrier(2);
        Thread[] readers = [new(ReadAll), new(ReadAll)];
        Array.ForEach(readers, reader => reader.Start());
        Array.ForEach(readers, reader => reader.Join());
        sketches.Select(sketch => sketch.Estimate.Value).Distinct().Should().Equal(500);

        void ReadAll() => Array.ForEach(sketches, sketch =>
        {
            together.SignalAndWait();
            _ = sketch.Estimate;
        });
    }
}
