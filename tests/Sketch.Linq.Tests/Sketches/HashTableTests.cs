using CsCheck;
using Sketch.Linq.Sketches;

namespace Sketch.Linq.Tests.Sketches;

public class HashTableTests
{
    // Small tables have runs that wrap around their end, and the hash 0 has a slot of its own there.
    [Fact]
    public void Removing_a_hash_of_the_given_weight_leaves_all_others_as_they_were() =>
        Gen.Select(Gen.Int[2, 40], Gen.Int).ForAll(input =>
        {
            var random = new Random(input.Item2);
            ulong[] hashes = [0, 1, ulong.MaxValue, .. Enumerable.Range(0, input.Item1).Select(_ => (ulong)random.NextInt64())];
            var table = new HashTable(weighted: true);
            Dictionary<ulong, long> expected = [];
            for (int turn = 0; turn < 300; turn++)
            {
                ulong hash = hashes[random.Next(hashes.Length)];
                long weight = random.Next(2);
                if (random.Next(3) == 0)
                {
                    table.WeightOf(hash) = expected[hash] = weight;
                }
                else
                {
                    table.RemoveIf(hash, weight);
                    ((ICollection<KeyValuePair<ulong, long>>)expected).Remove(new(hash, weight));
                }

                Assert.Equal(expected.Count, table.Count);
                Assert.True(hashes.All(one => table.Contains(one) == expected.ContainsKey(one)));
                Assert.True(hashes.All(one => table.Find(one) == expected.GetValueOrDefault(one)));
            }
        });
}
