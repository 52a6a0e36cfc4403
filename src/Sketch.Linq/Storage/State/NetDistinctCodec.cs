namespace Sketch.Linq.Storage;

/// <summary>Stores a net distinct count: its size, its hash table or its rows of cells, and the sum of its absolute weights.</summary>
internal sealed class NetDistinctCodec(NetDistinctPlan plan) : SketchCodec<NetDistinctCounter>
{
    private int Rows => CellGrid.Levels + plan.Witnesses;

    // A row in use is stored with a bit for every cell, so loading it can't allocate more than 64 times its stored size.
    private int BitmapLength => (plan.Buckets + 7) / 8;

    public override string StoredName() => Codecs.StoredName("net distinct", plan.Accuracy);

    public override void Write(ByteWriter writer, NetDistinctCounter sketch)
    {
        writer.Number(plan.Buckets);
        writer.Number(plan.Witnesses);
        writer.Number(sketch.IsDense ? 0 : sketch.Table.Count + 1);
        if (sketch.IsDense)
        {
            WriteGrid(writer, sketch.Dense);
        }
        else
        {
            WeightList.Write(writer, sketch.Table);
        }

        writer.Number(sketch.Spent);
    }

    public override NetDistinctCounter Read(ref ByteReader reader)
    {
        reader.Number("number of buckets", plan.Buckets, plan.Buckets);
        reader.Number("number of witnesses", plan.Witnesses, plan.Witnesses);
        long form = reader.Number("number of hashes plus one", 0, plan.ExactLimit + 1);
        NetDistinctCounter sketch = form == 0 ? new(plan, ReadGrid(ref reader)) : WeightList.Read(ref reader, form - 1, plan.Create());
        sketch.Spent = reader.Number("sum of absolute weights", sketch.Spent, long.MaxValue);
        return sketch;
    }

    private void WriteGrid(ByteWriter writer, CellGrid grid)
    {
        for (int row = 0; row < Rows; row++)
        {
            ReadOnlySpan<ulong> cells = grid.Row(row);
            writer.Byte(cells.IsEmpty ? 0 : 1);
            int bitmapAt = writer.Length;
            writer.Append(cells.IsEmpty ? 0 : BitmapLength);
            for (int bucket = 0; bucket < cells.Length; bucket++)
            {
                if (cells[bucket] != 0)
                {
                    writer.Written[bitmapAt + (bucket / 8)] |= (byte)(1 << (bucket % 8));
                    writer.UInt64(cells[bucket]);
                }
            }
        }
    }

    private CellGrid ReadGrid(ref ByteReader reader)
    {
        var grid = new CellGrid(plan.Buckets, plan.Witnesses);
        UInt128 ofLevels = 0;
        for (int row = 0; row < Rows; row++)
        {
            UInt128 sum = reader.Number("mark of a row", 0, 1) == 0 ? 0 : ReadRow(ref reader, grid, row);
            ofLevels += row < CellGrid.Levels ? sum : 0;

            // Every weight goes to one of the levels, and to each witness.
            reader.Require(
                row < CellGrid.Levels || sum % CellGrid.Prime == ofLevels % CellGrid.Prime, "its rows can't have seen the same weights");
        }

        return grid;
    }

    /// <returns>The sum of the row's cells.</returns>
    private UInt128 ReadRow(ref ByteReader reader, CellGrid grid, int row)
    {
        ReadOnlySpan<byte> bitmap = reader.Take(BitmapLength);
        UInt128 sum = 0;
        for (int bucket = 0; bucket < 8 * bitmap.Length; bucket++)
        {
            if (((bitmap[bucket / 8] >> (bucket % 8)) & 1) != 0)
            {
                ulong cell = reader.UInt64();
                reader.Require(bucket < plan.Buckets && cell is > 0 and < CellGrid.Prime, "a cell is out of range");
                grid.AddToCell(row, bucket, cell);
                sum += cell;
            }
        }

        reader.Require(sum > 0, "a row that is marked as used is empty");
        return sum;
    }
}
